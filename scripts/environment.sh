# Sourced by the other scripts. It sets `python`: that of the active conda environment, or else that of .venv.
prefix=${CONDA_PREFIX:-$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)/.venv}
python=$prefix/bin/python
[[ -x $prefix/python.exe ]] && python=$prefix/python.exe
true
