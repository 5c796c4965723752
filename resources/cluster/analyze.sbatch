#!/usr/bin/env bash
# One task for each line of LIST:
#   sbatch --array=1-$(grep -c '' LIST) analyze.sbatch LIST FOLDER [OPTION...]
# Submit it again to resume. An analysis appears only when it is whole, so one that exists is done.
#SBATCH --job-name=cachescope
#SBATCH --cpus-per-task=2
#SBATCH --mem=8G
#SBATCH --output=cachescope-%A_%a.log
set -euo pipefail

list=$1
folder=$2
shift 2
trace=$(sed -n "${SLURM_ARRAY_TASK_ID}p" "$list")
[ -n "$trace" ] || exit 0
# The number keeps traces of one name in different folders apart.
result=$folder/$SLURM_ARRAY_TASK_ID-$(basename "$trace").cachescope
if [ -e "$result" ]; then
    echo "$result is done already"
    exit 0
fi
mkdir -p "$folder"
exec cachescope-cli analyze "$trace" -o "$result" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --memory "$((${SLURM_MEM_PER_NODE:-8192} * 3 / 4))MiB" "$@"
