"""Which files of a Rust crate import which, read from its source."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

NOT_CODE = re.compile(
    r"""//[^\n]* | /\*.*?\*/ | \bb?r(\#*)".*?"\1 | "(?:\\.|[^"\\])*" | '(?:\\.[^']*|[^'\\])'""",
    re.DOTALL | re.VERBOSE,
)
TEST_MODULE = re.compile(r"#\[cfg\(test\)\]\s*(?:#\[[^\]]*\]\s*)*(?:pub\S*\s+)?mod\s+\w+\s*([{;])")
USE = re.compile(r"\buse\s+([^;<]+);")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


def code_of(file):
    """A file's text without comments and literals."""
    return NOT_CODE.sub(" ", file.read_text())


def without_tests(code):
    while found := TEST_MODULE.search(code):
        end, depth = found.end(), int(found[1] == "{")
        while depth:
            depth += {"{": 1, "}": -1}.get(code[end], 0)
            end += 1
        code = code[: found.start()] + code[end:]
    return code


def leaves(tree):
    """Each name that a `use` tree brings in, with its path: `a::{b, c as d}` gives b and d."""
    prefixes, path, alias = [[]], [], None
    tokens = iter([*re.findall(r"\w+|[{},*]", tree), ","])
    for token in tokens:
        if token == "{":
            prefixes.append(prefixes[-1] + path)
            path = []
        elif token in ",}":
            if path:
                whole = prefixes[-1] + ([] if path == ["self"] else path)
                yield alias or whole[-1], whole
            path, alias = [], None
            if token == "}":
                prefixes.pop()
        elif token == "as":
            alias = next(tokens)
        else:
            path.append(token)


@dataclass(eq=False)
class Module:
    """One file. A module that is written inline counts as part of its file."""

    file: Path
    parent: "Module | None" = None
    children: dict[str, "Module"] = field(default_factory=dict)
    names: dict[str, list[str]] = field(default_factory=dict)
    paths: list[list[str]] = field(default_factory=list)

    @classmethod
    def read(cls, file, parent=None):
        module, code = cls(file, parent), without_tests(code_of(file))
        for name, path in (leaf for tree in USE.findall(code) for leaf in leaves(tree)):
            module.names[name] = path
            module.paths.append(path)
        module.paths += [path.split("::") for path in PATH.findall(USE.sub("", code))]
        folder = file.parent if parent is None or file.name == "mod.rs" else file.with_suffix("")
        for name in re.findall(r"\bmod\s+(\w+)\s*;", code):
            beside = folder / f"{name}.rs"
            child = beside if beside.exists() else folder / name / "mod.rs"
            module.children[name] = cls.read(child, module)
        return module

    @property
    def root(self) -> "Module":
        return self.parent.root if self.parent else self

    def walk(self) -> Iterator["Module"]:
        yield self
        for child in self.children.values():
            yield from child.walk()

    def expand(self, path):
        """A path with its first name replaced by what was imported under that name."""
        first = path[0]
        imported = self.names.get(first) if first not in self.children else None
        return imported + path[1:] if imported else path

    def resolve(self, path):
        """Where the item at a path is defined. None for a module, or another crate's item."""
        path, module = self.expand(path), self
        if path[0] not in ("crate", "super", "self", *self.children):
            return None
        for index, name in enumerate(path):
            is_last = index == len(path) - 1
            # A function may be re-exported under the name of its module.
            is_function = is_last and module.names.get(name, [])[-2:] == [name, name]
            if name == "crate":
                module = module.root
            elif name == "super":
                module = module.parent or module
            elif name in module.children and not is_function:
                module = module.children[name]
            elif name in module.names and name != "*":
                return module.resolve(module.names[name] + path[index + 1 :])
            elif name != "self":
                return module
        return None

    def imports(self):
        """The other modules whose items it uses, and those that it declares."""
        used = {self.resolve(path) for path in self.paths}
        return (used | set(self.children.values())) - {None, self}
