"""Every field of a beam's case, by its name in a study."""

from beamsweep.study.beam.fields.axial import AxialForm, EccentricityForm, PlaneForm
from beamsweep.study.beam.fields.base import FieldForm
from beamsweep.study.beam.fields.braces import BracesForm
from beamsweep.study.beam.fields.deck import DeckForm
from beamsweep.study.beam.fields.imperfection import ImperfectionForm, LocalImperfectionForm
from beamsweep.study.beam.fields.length import LengthForm
from beamsweep.study.beam.fields.load import LoadForm, LoadHeightForm, LoadOffsetForm
from beamsweep.study.beam.fields.material import MaterialForm
from beamsweep.study.beam.fields.residual_stress import ResidualStressForm
from beamsweep.study.beam.fields.section import FilletsForm, PropertiesForm, SectionForm
from beamsweep.study.beam.fields.settings import (
    AnalysisTypeForm,
    LabelForm,
    LimitsForm,
    MeshForm,
    ModeFromForm,
    RiksArcForm,
    SolverForm,
    WebDistortionForm,
)
from beamsweep.study.beam.fields.stiffeners import InclinedStiffenersForm, StiffenersForm
from beamsweep.study.beam.fields.supports import SupportsForm

# A field that has the name of an attribute of Beam or of Settings fills it.
FIELDS: dict[str, type[FieldForm]] = {
    "label": LabelForm,
    "solver": SolverForm,
    "properties": PropertiesForm,
    "fillets": FilletsForm,
    "section": SectionForm,
    "material": MaterialForm,
    "length": LengthForm,
    "residual_stress": ResidualStressForm,
    "imperfection": ImperfectionForm,
    "local_imperfection": LocalImperfectionForm,
    "load": LoadForm,
    "load_height": LoadHeightForm,
    "load_offset": LoadOffsetForm,
    "axial": AxialForm,
    "eccentricity": EccentricityForm,
    "plane": PlaneForm,
    "supports": SupportsForm,
    "braces": BracesForm,
    "deck": DeckForm,
    "stiffeners": StiffenersForm,
    "inclined_stiffeners": InclinedStiffenersForm,
    "limits": LimitsForm,
    "analysis_type": AnalysisTypeForm,
    "web_distortion": WebDistortionForm,
    "mesh": MeshForm,
    "mode_from": ModeFromForm,
    "riks_arc": RiksArcForm,
}
