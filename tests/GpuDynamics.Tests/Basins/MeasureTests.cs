using static GpuDynamics.Tests.Basins.Maps;

namespace GpuDynamics.Tests.Basins;

public class MeasureTests
{
    private const string Halves = "state x = 1, y = 1\nx' = (x + sign(x))/2\ny' = y/2";

    [Fact]
    public void A_straight_boundary_has_exponent_one_and_the_entropy_of_its_boxes()
    {
        // The boundary cuts one box in twenty into two cells and three.
        BasinMeasures measures = BasinsOf(Halves, "x=-0.52:0.48", "y=0:1", 100).Measure();

        double entropy = -(0.4 * Math.Log(0.4)) - (0.6 * Math.Log(0.6));
        Assert.Equal(entropy, measures.BoundaryEntropy, 1e-12);
        Assert.Equal(entropy / 20, measures.Entropy, 1e-12);
        Assert.Equal(1, measures.UncertaintyExponent, 0.05);
    }

    [Fact]
    public void One_basin_has_no_entropy_and_no_boundary() =>
        Assert.Equal(new BasinMeasures(5, 0, double.NaN, double.NaN), BasinsOf(Halves, "x=1:2", "y=0:1", 40).Measure());

    [Fact]
    public void The_boundary_of_a_tent_map_has_the_dimension_of_its_Cantor_set()
    {
        // Orbits leave the Cantor set of slope 5 to the left or to the right; its dimension is ln 3 / ln 5.
        // The plane has 5⁷ cells, since any other number beats against the set's exact self-similarity.
        const string model = "state x = 1, y = 1\nx' = if(x < 0, -1, if(x > 1, 2, if(x < 0.3, 5*x, if(x < 0.7, 3 - 5*x, 5*x - 4))))\ny' = y/2";

        Assert.Equal(1 - (Math.Log(3) / Math.Log(5)), BasinsOf(model, "x=0:1", "y=0:1", 78_125, 1).Measure().UncertaintyExponent, 0.01);
    }

    [Theory]
    [InlineData(7, false)]
    [InlineData(3, true)]
    public void Patches_give_the_entropies_of_a_plain_count(int box, bool byPhase)
    {
        BasinMap map = BasinsOf(RickerInPlane(12, 1), "x=0:40", "y=1:2", 2111, 15);
        double[] entropies =
        [
            .. from row in Enumerable.Range(0, 15 / box)
               from column in Enumerable.Range(0, 2111 / box)
               let cells = Enumerable.Range(0, box * box).Select(i => map[(column * box) + (i % box), (row * box) + (i / box)])
               select cells.CountBy(cell => (cell.Attractor, byPhase ? cell.Phase : 0)).Select(count => (double)count.Value / (box * box)).Sum(share => -share * Math.Log(share)),
        ];

        BasinMeasures measures = map.Measure(box, byPhase);
        Assert.Equal(entropies.Average(), measures.Entropy, 1e-12);
        Assert.Equal(entropies.Where(entropy => entropy > 0).Average(), measures.BoundaryEntropy, 1e-12);
    }

    /// <summary>With an odd size one cell lies on the pole, and diverges. It is no fourth basin.</summary>
    [Theory]
    [InlineData(256)]
    [InlineData(255)]
    public void The_basins_of_Newtons_method_are_Wada_basins(int size) =>
        Assert.InRange(BasinsOf(Model.FromCatalog("newton-cubic"), "x", "y", size).Measure().Wada, 0.99, 1);

    [Fact]
    public void Three_smooth_basins_are_not_Wada_basins_and_two_have_no_share()
    {
        Assert.Equal(0, BasinsOf(CaseModels.Load("three-smooth"), "t", "y", 100).Measure().Wada);
        Assert.Equal(double.NaN, BasinsOf(Halves, "x=-1:1", "y=0:1", 20).Measure().Wada);
    }

    /// <summary>
    /// Escape is a basin. Of the edges of three stripes, those of the middle one see all three if it is under five cells wide.
    /// </summary>
    [Theory]
    [InlineData(4, 1)]
    [InlineData(5, 0.5)]
    [InlineData(6, 0)]
    public void The_Wada_share_of_stripes_is_counted_across_patches(int width, double expected)
    {
        // Cells are a unit wide, and the stripe straddles the 1005th, where one patch of the count ends.
        string model = $"state x = 1, y = 1\nx' = if(x < 1002, 0, if(x < {1002 + width}, 1002.5, 1e13))\ny' = y/2";
        Assert.Equal(expected, BasinsOf(model, "x=0:1100", "y=0:1", 1100, 20).Measure().Wada);
    }

    [Fact]
    public void A_box_of_one_cell_is_refused() => Assert.Throws<InputException>(() => BasinsOf(Halves, "x=1:2", "y=0:1", 4).Measure(1));
}
