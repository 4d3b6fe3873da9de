"""Programs written against a released name, argument, exercise or flag keep working.

`frozen/names.json` holds what `interface` returned at release. Add to it; never take from it.
"""

import argparse
import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

import mm1kit
from mm1kit.exercises import bank
from mm1kit.widgets.frame import Frame, slider

FROZEN = json.loads((Path(__file__).parent / "frozen/names.json").read_text("utf-8"))
PLAIN = (type(None), bool, int, float, str, tuple, type(...))


def arguments(function):
    """[name, kind, default] for each argument. A default of None here means that it has none."""
    return [
        [it.name, it.kind.name, None if it.default is it.empty else default(it.default)]
        for it in inspect.signature(function).parameters.values()
    ]


def default(value):
    return repr(value) if isinstance(value, PLAIN) else "something"


def interface(thing):
    """A function's arguments; a class's arguments, members and bases; or else nothing."""
    if inspect.isfunction(thing) or inspect.ismethod(thing):
        return {"arguments": arguments(thing)}
    if not inspect.isclass(thing):
        return {}
    ours = [base for base in thing.__mro__ if base.__module__.startswith("mm1kit")]
    names = {name for base in ours for name in vars(base) if not name.startswith("_")}
    found = {"members": {name: interface(getattr(thing, name)) for name in sorted(names)}}
    if issubclass(thing, BaseException):
        found["bases"] = sorted(base.__name__ for base in thing.__mro__)
    elif inspect.isfunction(thing.__init__):
        found["arguments"] = arguments(thing.__init__)
    return found


def assert_accepts(now, then, where):
    """Every call that fitted the arguments `then` fits those of `now`, and means the same."""
    positional = [[it[0] for it in each if "POSITIONAL" in it[1]] for each in (now, then)]
    assert positional[0][: len(positional[1])] == positional[1], where
    current = {name: (kind, value) for name, kind, value in now}
    for name, kind, value in then:
        assert name in current, f"{where} lost {name}"
        new_kind, new_value = current.pop(name)
        assert new_kind in (kind, "POSITIONAL_OR_KEYWORD"), f"{where}: {name}"
        assert value in (None, new_value), f"{where}: the default of {name}"
    assert all(value or "VAR" in kind for kind, value in current.values()), f"{where} needs more"


def assert_keeps(now, then, where):
    if "arguments" in then:
        assert_accepts(now["arguments"], then["arguments"], where)
    assert set(then.get("bases", ())) <= set(now.get("bases", ())), where
    for name, member in then.get("members", {}).items():
        assert name in now["members"], f"{where} lost {name}"
        assert_keeps(now["members"][name], member, f"{where}.{name}")


def samples():
    """Objects whose attributes are set as they are made, so that their classes do not list them."""
    trace = mm1kit.simulate(mm1kit.MM1(1, 2), 300, seed=1)
    report = mm1kit.fit(trace)
    panels = []
    frame = Frame(lambda panel, x: panels.append(panel) or "", "", (1,), x=slider("x", 1, 0, 2))
    network = mm1kit.Jackson([1], [2], [[0]])
    service = mm1kit.Gamma(1, 2)
    opened = mm1kit.exercise("stability.router")
    return {
        "model": trace.model,
        "chain": mm1kit.BirthDeath([1], [2]),
        "general": mm1kit.GG1(mm1kit.Exponential(rate=0.5), service),
        "network": network,
        "gamma": service,
        "trace": trace,
        "network trace": mm1kit.simulate(network, 300, seed=1),
        "estimate": trace.W,
        "comparison": mm1kit.compare(trace.model, trace),
        "fit": report,
        "fit's check": report.checks["servers"],
        "fit's gaps": report.gaps,
        "fit's prediction": report.predictions[0],
        "exercise": opened,
        "feedback": opened.check(...),
        "frame": frame,
        "panel": panels[0],
    }


def flags(command):
    """Each of a command's options and positional arguments, with its default."""
    parser = argparse.ArgumentParser()
    import_module(f"mm1kit.commands.{command}").add_arguments(parser)
    return {
        name: [str(action.default), action.nargs, action.required]
        for action in parser._actions
        for name in action.option_strings or [action.dest]
    }


@pytest.mark.parametrize("path", FROZEN["modules"])
def test_a_module_keeps_its_names_and_their_arguments(path):
    module = import_module(path)
    assert set(FROZEN["all"].get(path, ())) <= set(getattr(module, "__all__", ()))
    for name, then in FROZEN["modules"][path].items():
        assert_keeps(interface(getattr(module, name)), then, f"{path}.{name}")


def test_objects_keep_their_attributes():
    objects = samples()
    for kind, members in FROZEN["objects"].items():
        for name, then in members.items():
            assert name in dir(objects[kind]), f"{kind} lost {name}"
            if then:
                assert_keeps(interface(getattr(objects[kind], name)), then, f"{kind}.{name}")


def test_every_exercise_keeps_its_name_and_kind():
    assert {name: bank.find(name).build().kind for name in FROZEN["exercises"]} == FROZEN[
        "exercises"
    ]


@pytest.mark.parametrize("command", FROZEN["commands"])
def test_a_command_keeps_its_flags(command):
    assert FROZEN["commands"][command].items() <= flags(command).items()


@pytest.mark.parametrize(
    "changed", [lambda b, a=1: 0, lambda a, b=2: 0, lambda a, *, b=1: 0, lambda a, b=1, *, c: 0]
)
def test_a_changed_signature_is_noticed(changed):
    with pytest.raises(AssertionError):
        assert_accepts(arguments(changed), arguments(lambda a, b=1: 0), "f")
