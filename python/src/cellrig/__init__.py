"""Read cellrig's studies as DataFrames, write estimators for it, and steer its runs."""

from cellrig.errors import CellrigError
from cellrig.estimator import Estimate, Estimator, Recording, Sample, Start
from cellrig.exchange import serve
from cellrig.model import Model, polynomial
from cellrig.steering import Run, connect
from cellrig.study import Study, open

__all__ = [
    "CellrigError",
    "Estimate",
    "Estimator",
    "Model",
    "Recording",
    "Run",
    "Sample",
    "Start",
    "Study",
    "connect",
    "open",
    "polynomial",
    "serve",
]
