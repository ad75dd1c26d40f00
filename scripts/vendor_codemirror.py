"""Fetches CodeMirror and writes the part of it that the template editor uses, as one module.

Run it only to change a version or the names used: the result is committed. It needs npm, and takes
packages from whichever registry npm is set to use.
"""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "grader" / "web" / "static" / "vendor"
BUNDLER = "esbuild@0.28.2"
EXPORTS = {
    "@codemirror/state@6.7.6": "Compartment EditorState StateEffect StateField",
    "@codemirror/view@6.44.3": "Decoration EditorView MatchDecorator ViewPlugin keymap lineNumbers",
    "@codemirror/commands@6.11.2": "history historyKeymap standardKeymap indentLess indentMore",
    "@codemirror/autocomplete@6.20.4": "acceptCompletion autocompletion",
}
DEPENDENCIES = (
    "@codemirror/language@6.13.1 @codemirror/streamparser@6.0.0 @lezer/common@1.5.7 "
    "@lezer/highlight@1.2.5 @lezer/lr@1.4.14 @marijn/find-cluster-break@1.0.4 crelt@1.0.7 "
    "style-mod@4.1.5 w3c-keyname@2.2.8"
)


def main() -> None:
    npm = shutil.which("npm")
    if npm is None:
        raise SystemExit("npm is not installed")
    names = {package.rpartition("@")[0]: listed.split() for package, listed in EXPORTS.items()}
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        packages = [*EXPORTS, *DEPENDENCIES.split()]
        install = [npm, "install", "--prefix", scratch, "--ignore-scripts", "--no-audit"]
        subprocess.run([*install, BUNDLER, *packages], cwd=work, check=True)
        entry = (f"export {{ {', '.join(each)} }} from '{name}';" for name, each in names.items())
        (work / "entry.js").write_text("\n".join(entry), "utf-8")
        FOLDER.mkdir(exist_ok=True)
        options = ["--bundle", "--minify", "--format=esm", "--target=es2022"]
        options += ["--banner:js=// CodeMirror. See codemirror-licence.txt."]
        options += [f"--outfile={FOLDER / 'codemirror.js'}"]
        subprocess.run([npm, "exec", "--", "esbuild", "entry.js", *options], cwd=work, check=True)
        licences = [_licence(work / "node_modules" / each.rpartition("@")[0]) for each in packages]
    (FOLDER / "codemirror-licence.txt").write_text("\n".join(licences), "utf-8")
    # With this beside it, tsc does not read the module itself.
    declared = (f"export const {name}: any;\n" for each in names.values() for name in each)
    (FOLDER / "codemirror.d.ts").write_text("".join(declared), "utf-8")


def _licence(package: Path) -> str:
    about = json.loads((package / "package.json").read_text("utf-8"))
    text = next(package.glob("LICENSE*")).read_text("utf-8").strip()
    return f"== {about['name']} {about['version']} ==\n\n{text}\n"


if __name__ == "__main__":
    main()
