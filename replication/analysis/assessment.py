"""From a file to an analysis, by the method asked for."""

from collections.abc import Callable, Mapping
from typing import Any

from replication._util import validation
from replication.analysis import least_squares, state_space
from replication.analysis.result import DISCLAIMER, WITHHELD, Analysis
from replication.analysis.settings import Settings
from replication.fitting.least_squares import Progress
from replication.reading import Record, read_record
from replication.reading.pipeline import Sources

__all__ = ["DISCLAIMER", "METHODS", "WITHHELD", "Analysis", "analyse"]

METHODS = ("least-squares", "state-space")


def analyse(
    source: Sources | Record,
    *,
    method: str = "least-squares",
    model: str | None = None,
    price: float | None = None,
    cost: float | None = None,
    discount_rate: float = 0.05,
    sigma: float | None = None,
    initial_share: float | None = None,
    replicates: int = 500,
    seed: int = 0,
    progress: Progress | None = None,
    priors: Mapping[str, Any] | None = None,
    process_error: str | None = None,
    bmsy_k: float | None = None,
    growth_error: float | None = None,
    risk: float = 0.05,
    **reading: Any,
) -> Analysis:
    """Fit a growth law to a stock's record and, if the fit is sound, recommend next year's catch.

    This is a teaching model, not a stock assessment.

    :param source: a file or a DataFrame, a list of them to join on the year, or a record.
    :param method: ``least-squares`` or ``state-space``.
    :param model: ``logistic`` (the default), ``skewed`` or ``pella-tomlinson``.
    :param price: of one unit of catch. Without it, whatever needs economics is left out.
    :param cost: of one unit of catch at the latest biomass, in the same money.
    :param discount_rate: a year.
    :param sigma: the noise under which the rules are tried, in place of what the fit left over.
    :param initial_share: the depletion (B/K) in the first year. Without it, least squares starts a
        stock known by an index unfished, unless the data reject that.
    :param replicates: the size of the bootstrap.
    :param seed: of the random numbers.
    :param progress: wraps the loop over the bootstrap, as ``tqdm`` does.
    :param priors: for the state-space method, as :func:`~replication.fit_state_space` takes them.
    :param process_error: for the state-space method: ``independent``, ``ar1``, or ``auto`` (the
        default), which is ``ar1`` only if the residuals reject independence.
    :param bmsy_k: for the state-space method: Bmsy/K, which fixes the Pella-Tomlinson shape.
    :param growth_error: the allowance in projections and risks for the model being wrong, as the
        standard deviation of a lasting error in yearly growth. The default, 0.03, was chosen on
        real stocks; 0 takes the model as true.
    :param risk: the highest chance of a collapse within 50 years that the recommended rule may
        run, as a fraction. It is the total risk; the recommendation's ``fallback``, if it has one,
        counts only what fishing adds.
    :param reading: options for :func:`~replication.read_record`.
    :returns: an :class:`~replication.analysis.Analysis`, in the record's unit. Its ``summary`` is
        the answer in words. If it is ``reliable``, its ``recommendation`` has the catch and its
        rule, and its ``advice`` and ``risks`` have the documents' rules for comparison.

    >>> from replication import load
    >>> cod = load("northern-cod", "rivard-1994").reset_index()
    >>> result = analyse(cod)
    >>> result.estimates.index.tolist()
    ['r', 'K', 'msy', 'msy_stock', 'status']
    """
    settings = Settings.given(
        model=model,
        price=price,
        cost=cost,
        discount_rate=discount_rate,
        sigma=sigma,
        initial_share=initial_share,
        replicates=replicates,
        seed=seed,
        progress=progress,
        priors=priors,
        process_error=process_error,
        bmsy_k=bmsy_k,
        growth_error=growth_error,
        risk=risk,
    )
    assess = assessor(method, settings)
    if isinstance(source, Record) and reading:
        raise ValueError(f"{', '.join(reading)} cannot be applied to a record that is already read")
    record = source if isinstance(source, Record) else read_record(source, **reading)
    return assess(record, settings)


def assessor(method: str, settings: Settings) -> Callable[[Record, Settings], Analysis]:
    """The function that carries out ``method``, once ``settings`` are known to suit it."""
    validation.one_of("method", method, METHODS)
    if method == "state-space":
        state_space.check_priors(settings)
        return state_space.assess
    unsuited = {
        "prior": settings.priors or None,
        "--process-error": settings.process_error,
        "--bmsy-k": settings.bmsy_k,
    }
    for name, value in unsuited.items():
        if value is not None:
            raise ValueError(f"least squares takes no {name}; add --method state-space")
    return least_squares.assess
