namespace GpuDynamics.Planes;

/// <summary>
/// Finds a process's shard in the variables that its launcher set. Their names are from the manual pages sbatch(1) and
/// srun(1), Open MPI's "Environment variables set for MPI applications", and the PMI convention of MPICH and its kin.
/// </summary>
internal sealed class ClusterVariables(Func<string, string?> variable)
{
    /// <summary>Each task of a job array may itself start several processes, and then the two numberings are combined.</summary>
    /// <exception cref="InputException">No launcher started this process, or its variables make no sense.</exception>
    public Shard FindShard()
    {
        Shard? task = ArrayTask(), rank = Rank();
        if (task is null && rank is null)
        {
            throw new InputException(
                "auto found no Slurm job and no MPI launcher: none of SLURM_ARRAY_TASK_ID, SLURM_PROCID, OMPI_COMM_WORLD_RANK and PMI_RANK is set. " +
                "Start it with sbatch --array, srun or mpirun, or give the shard as I/N.");
        }

        (task, rank) = (task ?? Shard.Whole, rank ?? Shard.Whole);
        return (long)task.Count * rank.Count <= int.MaxValue
            ? new Shard((task.Index * rank.Count) + rank.Index, task.Count * rank.Count)
            : throw new InputException($"{task.Count} array tasks of {rank.Count} processes each are too many shards.");
    }

    private Shard? ArrayTask()
    {
        if (Number("SLURM_ARRAY_TASK_ID") is not int id)
        {
            return null;
        }

        int least = Number("SLURM_ARRAY_TASK_MIN") ?? 0, count = Required("SLURM_ARRAY_TASK_COUNT", "SLURM_ARRAY_TASK_ID");

        // For a list such as 1,3,5,7 Slurm reports a step of 1, so the step is taken from the ends. If the list is uneven,
        // the tasks that are off the step refuse.
        int step = Math.Max(1, Number("SLURM_ARRAY_TASK_MAX") is int most && count > 1
            ? (most - least) / (count - 1)
            : Number("SLURM_ARRAY_TASK_STEP") ?? 1);
        long last = least + ((count - 1L) * step);
        return id >= least && id <= last && (id - least) % step == 0 && (Number("SLURM_ARRAY_TASK_MAX") ?? last) == last
            ? new Shard((id - least) / step, count)
            : throw new InputException(
                $"auto cannot place task {id} in this job array of {count} tasks, since their numbers are not evenly spaced. " +
                "Use a range such as --array=0-15, or give the shard as $SLURM_ARRAY_TASK_ID/N.");
    }

    /// <remarks>MPI comes first: under mpirun in a Slurm job, Slurm's variables describe mpirun's daemons, one a node.</remarks>
    private Shard? Rank() => Pair("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") ?? Pair("PMI_RANK", "PMI_SIZE") ?? SlurmTask();

    private Shard? SlurmTask()
    {
        if (IsSet("SLURM_STEP_NUM_TASKS"))
        {
            return Pair("SLURM_PROCID", "SLURM_STEP_NUM_TASKS");
        }

        // A batch script is process 0 of the job's SLURM_NTASKS too, but it runs only once: without srun it is alone.
        bool isBatchScript = IsSet("SLURM_JOB_ID") && !IsSet("SLURM_STEP_ID") && Number("SLURM_PROCID") is null or 0;
        return isBatchScript ? Shard.Whole : Pair("SLURM_PROCID", "SLURM_NTASKS");
    }

    private Shard? Pair(string rankName, string sizeName)
    {
        if (Number(rankName) is not int rank)
        {
            return null;
        }

        int size = Required(sizeName, rankName);
        return rank < size ? new Shard(rank, size) : throw new InputException($"{rankName} is {rank}, which is not below {sizeName}, {size}.");
    }

    private bool IsSet(string name) => !string.IsNullOrEmpty(variable(name));

    private int Required(string name, string beside) => Number(name) ?? throw new InputException($"{beside} is set, but {name} is not. Give the shard as I/N.");

    private int? Number(string name) => !IsSet(name) ? null
        : Shard.TryRead(variable(name)!, out int number) ? number
        : throw new InputException($"{name} is '{variable(name)}', which is not a whole number.");
}
