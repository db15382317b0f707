"""`help()` is enough to use any public name, and its examples are true."""

import doctest
import inspect
import re

import numpy as np
import pytest

import rqcore as rq

MODULES = rq, rq.formulas, rq.claims


def documented():
    """Each public function, class, method and property, by its full name."""
    for module in MODULES:
        yield module.__name__, module
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.isclass(value) or inspect.isfunction(value):
                yield f"{module.__name__}.{name}", value
            for key, member in vars(value).items() if inspect.isclass(value) else ():
                member = getattr(member, "__func__", member)
                if key[0] != "_" and (inspect.isfunction(member) or isinstance(member, property)):
                    yield f"{module.__name__}.{name}.{key}", member


OBJECTS = dict(documented())


@pytest.mark.parametrize("name", OBJECTS)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(OBJECTS[name]) or ""
    names = {key: getattr(module, key) for module in MODULES for key in module.__all__}
    test = doctest.DocTestParser().get_doctest(text, {**names, "rq": rq, "np": np}, name, None, 0)
    assert not doctest.DocTestRunner().run(test).failed


@pytest.mark.parametrize("name", OBJECTS)
def test_the_help_is_complete(name):
    thing = OBJECTS[name]
    text = inspect.getdoc(thing) or ""
    assert ">>> " in text
    assert not re.search(r"^\{[\w ]+\}$", text, re.M)
    if inspect.isfunction(thing) or inspect.isclass(thing):
        assert name.startswith(f"{thing.__module__}.{thing.__qualname__}")
    if inspect.isfunction(thing):
        signature = inspect.signature(thing)
        assert signature.return_annotation == "None" or re.search("(Returns|Yields)\n---", text)
        listed = {
            n for names in re.findall(r"^([\w*, ]+) : ", text, re.M) for n in names.split(", ")
        }
        wanted = set(signature.parameters) - {"self", "cls", "options"}
        wanted |= {"threads", "checkpoint"} if "options" in signature.parameters else set()
        assert wanted <= {n.lstrip("*") for n in listed}
    elif inspect.isclass(thing) and not issubclass(thing, BaseException):
        assert re.search("(Parameters|Attributes)\n---", text)
