"""The fields whose values a study may give names to, each with the block that holds those names."""

DEFINED_UNDER = {"section": "sections", "material": "materials", "residual_stress": "residual_stresses"}
