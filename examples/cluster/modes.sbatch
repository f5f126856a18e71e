#!/bin/bash
# A large mode map as a Slurm job array. Submit it from a folder that every node sees:
#
#     sbatch modes.sbatch          # 32768 x 32768 cells
#     sbatch modes.sbatch 2048     # a trial
#
# The task that finds every tile in the store draws the figure. If tasks fail or run out of time, submit it again:
# only the missing tiles are computed, and the array may then have another size.
#
#SBATCH --job-name=gpudyn-modes
#SBATCH --array=0-15
#SBATCH --cpus-per-task=2
#SBATCH --mem=1G
#SBATCH --time=00:30:00
#SBATCH --output=gpudyn-%A_%a.log

size=${1:-32768}

gpudyn modes fox-rodent-harvest -x w=0:4 -y r1=0:30 --size "$size" \
    --shard auto --threads "${SLURM_CPUS_PER_TASK:-1}" \
    -o "harvest-$size.zarr" -o "harvest-$size.png"
