using GpuDynamics.Planes;

namespace GpuDynamics.Tests.Planes;

public sealed class ShardTests
{
    [Fact]
    public void Shards_share_out_every_tile_once_and_differ_by_a_tile_or_two()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 60; trial++)
        {
            Tiling tiling = Tiling.Of(Pattern.PlaneOf(random.Next(1, 3000), random.Next(1, 3000)));
            int count = random.Next(1, 40);
            IReadOnlyList<Tile>[] shares = [.. Enumerable.Range(0, count).Select(index => new Shard(index, count).TilesOf(tiling))];

            Assert.Equal(tiling.Tiles, shares.SelectMany(share => share).OrderBy(tile => tile.Index));
            Assert.All(shares, share => Assert.InRange(share.Sum(tile => tile.Cells) - (tiling.Plane.Cells / count), -tiling[0].Cells - 1, tiling[0].Cells + 1));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(16)]
    [InlineData(64)]
    public void Shards_are_evenly_loaded_where_costly_cells_lie_in_bands_and_patches(int count)
    {
        Tiling tiling = Tiling.Of(Pattern.PlaneOf(32768, 32768));
        IReadOnlyList<Tile>[] shares = [.. Enumerable.Range(0, count).Select(index => new Shard(index, count).TilesOf(tiling))];
        Func<int, int, bool>[] costly = [(i, _) => i < 20, (_, j) => j > 100, (i, j) => Math.Abs(i - j) < 16, (i, j) => (i * i) + (j * j) < 4000, (i, _) => i % 4 == 0];
        Assert.All(costly, isCostly =>
        {
            int[] loads = Array.ConvertAll(shares, share => share.Sum(tile => isCostly(tile.Column / 256, tile.Row / 256) ? 100 : 1));
            Assert.InRange(loads.Max() / loads.Average(), 1, 1.15);
        });
    }

    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=3", "2/3")]
    [InlineData("PMI_RANK=0 PMI_SIZE=8", "0/8")]
    [InlineData("SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_COUNT=4", "3/4")]
    [InlineData("SLURM_ARRAY_TASK_ID=4 SLURM_ARRAY_TASK_COUNT=4 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=4 SLURM_ARRAY_TASK_STEP=1", "3/4")]
    [InlineData("SLURM_ARRAY_TASK_ID=5 SLURM_ARRAY_TASK_COUNT=4 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=7 SLURM_ARRAY_TASK_STEP=2", "2/4")]
    [InlineData("SLURM_ARRAY_TASK_ID=5 SLURM_ARRAY_TASK_COUNT=4 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=7 SLURM_ARRAY_TASK_STEP=1", "2/4")]
    [InlineData("SLURM_JOB_ID=9 SLURM_STEP_ID=0 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 SLURM_NTASKS=6", "1/2")]
    [InlineData("SLURM_PROCID=1 SLURM_NTASKS=6", "1/6")]
    [InlineData("SLURM_JOB_ID=9 SLURM_PROCID=0 SLURM_NTASKS=6", "0/1")]
    [InlineData("SLURM_JOB_ID=9 SLURM_PROCID=0 SLURM_NTASKS=6 SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_COUNT=3", "1/3")]
    [InlineData("SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_COUNT=3", "5/6")]
    [InlineData("SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=8", "5/8")]
    public void Auto_reads_the_launcher(string variables, string shard) => Assert.Equal(shard, Parse("auto", variables).ToString());

    [Theory]
    [InlineData("4/4", "", "counts from 0")]
    [InlineData("0/0", "", "at least 1")]
    [InlineData("-1/4", "", "Write I/N")]
    [InlineData("1", "", "Write I/N")]
    [InlineData("1/99999999999", "", "Write I/N")]
    [InlineData("auto", "", "no Slurm job and no MPI launcher")]
    [InlineData("auto", "OMPI_COMM_WORLD_RANK=1", "OMPI_COMM_WORLD_SIZE is not")]
    [InlineData("auto", "PMI_RANK=3 PMI_SIZE=3", "not below")]
    [InlineData("auto", "PMI_RANK=one PMI_SIZE=3", "not a whole number")]
    [InlineData("auto", "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_COUNT=3 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=9", "not evenly spaced")]
    [InlineData("auto", "SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_COUNT=3 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=8", "not evenly spaced")]
    public void A_shard_that_makes_no_sense_is_refused(string text, string variables, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse(text, variables)).Message, StringComparison.Ordinal);

    private static Shard Parse(string text, string variables) =>
        Shard.Parse(text, name => variables.Split(' ').Select(pair => pair.Split('=')).FirstOrDefault(pair => pair[0] == name)?[1]);
}
