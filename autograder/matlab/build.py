"""The files that Octave runs. Each function gets one of its own, under a name that can clash with nothing."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from autograder.intake.submission import Submission
from autograder.matlab.dialect import Translation
from autograder.matlab.literals import literal
from autograder.matlab.outline import MatlabOutline, Unit
from autograder.matlab.shims import WRAPPED, function_file, shims_for, uses_symbols
from autograder.matlab.strings import Strings
from autograder.wire.layout import Layout


def stand_in_alias(name: str) -> str:
    return f"r0__{name}_"


def change_marker(name: str) -> str:
    """A function that runs only to show that scaling has changed a result of this one."""
    return f"c0__{name}_"


class StandIns(NamedTuple):
    """The functions to take from the reference, and those whose results are scaled."""

    names: Collection[str] = ()
    reference: Submission = Submission()
    imitate: bool = False  # whether the student's own can safely be called, to see if they return rows or columns
    from_zero: bool = False  # whether the student's own are known to count from 0
    scaled: Mapping[str, float] = {}


class Build(NamedTuple):
    files: dict[str, str]  # by name, without `.m`
    translations: dict[Unit, Translation]  # of the student's code


def build(outline: MatlabOutline, layout: Layout, stand_ins: StandIns) -> Build:
    reference = MatlabOutline(stand_ins.reference.sources, layout.functions, layout.scripts, prefix="r")
    strings, symbolic = Strings(outline), uses_symbols(outline.units)
    files: dict[str, str] = {}
    models = {name: unit for name in stand_ins.names if (unit := reference.function(name))}
    for unit in reference.reach(models.values()):
        files |= shims_for(unit.names)
        files[unit.alias] = Translation(
            unit, _aliases(reference, unit, (), {}), Strings(reference), symbolic=False
        ).file()
    for name, model in models.items():
        own = outline.function(name)
        imitated = f"@{own.alias}" if own and own.is_written and stand_ins.imitate else "[]"
        body = f"varargout = __stand_in__(@{model.alias}, {imitated}, max(nargout, 1), varargin, passed);"
        indices = literal([position + 1 for position in layout.functions[name].index_positions])
        body = f"passed = __counted_from_one__(varargin, {indices}, {literal(stand_ins.from_zero)});\n{body}"
        files[stand_in_alias(name)] = function_file(stand_in_alias(name), body)
    replaced: dict[str, str] = {}  # by alias, what is called in a function's place
    for unit in outline.units:
        if (graded := outline.graded_as(unit) or "") in models:
            replaced[unit.alias] = stand_in_alias(graded)
        if graded in stand_ins.scaled and not unit.is_nested:
            inner, marker = replaced.get(unit.alias, unit.alias), change_marker(graded)
            wrapper = replaced[unit.alias] = f"s0__{unit.alias}"
            body = f"varargout = __scaled__(@{inner}, {stand_ins.scaled[graded]!r}, @{marker}, nargout, varargin);"
            files |= {wrapper: function_file(wrapper, body), marker: function_file(marker, "")}
    translations = {
        unit: Translation(unit, _aliases(outline, unit, models, replaced), strings, symbolic) for unit in outline.units
    }
    for unit, translation in translations.items():
        files = shims_for(unit.names | unit.quoted) | files
        files[unit.alias] = translation.file()
        for name in unit.quoted:
            if (found := outline.resolve(name, unit)) and not found.is_class:
                files[name] = _forwarder(name, found, replaced.get(found.alias, found.alias))
    return Build(files, translations)


def _aliases(
    outline: MatlabOutline, unit: Unit, stand_ins: Collection[str], replaced: Mapping[str, str]
) -> dict[str, str]:
    """They include the assignment's functions that the unit does not name, since an edit of it may."""
    names = unit.names | (outline.graded - unit.variables - unit.inner_functions)
    aliases = {name: WRAPPED[name] for name in names & WRAPPED.keys() - outline.workspace(unit)}
    aliases |= {name: stand_in_alias(name) for name in names if name in stand_ins}
    for name in names - unit.symbols:
        if found := outline.resolve(name, unit):
            aliases[name] = replaced.get(found.alias, found.alias)
    return aliases


def _forwarder(name: str, unit: Unit, alias: str) -> str:
    """Lets `feval('name')` find a function that is now called something else."""
    return function_file(name, f"[varargout{{1:nargout}}] = {alias}(varargin{{:}});") if unit.name else f"{alias}\n"
