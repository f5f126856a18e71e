using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>A matrix in each cell, stored row by row. A small one is unrolled into registers, and a large one looped over.</summary>
internal sealed class LaneMatrix(KernelBuilder k, int rows, int columns)
{
    private readonly Variable elements = new(rows * columns);

    public Lane this[Count row, Count column]
    {
        get => k[elements, (row * columns) + column];
        set => k[elements, (row * columns) + column] = value;
    }

    public Lane MeanOfDiagonal => LaneVector.Dot(LaneVector.Of(rows, i => this[i, i]), LaneVector.Filled(rows, 1)) * (1.0 / rows);

    /// <summary>The sum of the magnitudes of the elements.</summary>
    public Lane Norm()
    {
        Variable sum = k.Declare(0);
        k.For(0, rows, row => k[sum] += LaneVector.Norm(Row(row)));
        return k[sum];
    }

    public Lane[] Row(Count row) => k.Read(elements, row * columns, columns);

    public Lane[] Column(Count column) => LaneVector.Of(rows, row => this[row, column]);

    public void SetRow(Count row, IReadOnlyList<Lane> values) => k.Write(elements, row * columns, values);

    public void SetIdentity() => k.For(0, rows, row =>
    {
        SetRow(row, LaneVector.Filled(columns, 0));
        this[row, row] = 1;
    });

    public Lane[] Times(IReadOnlyList<Lane> vector)
    {
        var product = new Variable(rows);
        k.For(0, rows, row => k[product, row] = LaneVector.Dot(Row(row), vector));
        return k.Read(product);
    }

    /// <summary>
    /// Solves the system whose right-hand side is the last column, and spoils the matrix. The pivots are chosen
    /// pairwise (Sorensen 1985), which needs no row numbers that differ from cell to cell.
    /// </summary>
    public Lane[] Solve()
    {
        k.For(0, rows - 1, pivot => k.For(pivot + 1, rows, row => Eliminate(pivot, row)));
        Variable solution = k.Declare(LaneVector.Filled(rows, 0));
        k.For(0, rows, done =>
        {
            Count row = (done * -1) + (rows - 1);
            k[solution, row] = (this[row, rows] - LaneVector.Dot(Row(row)[..rows], k.Read(solution))) / this[row, row];
        });
        return k.Read(solution);
    }

    /// <summary>The logarithm of the largest modulus of an eigenvalue, to about four digits. It spoils the matrix.</summary>
    public Lane LogSpectralRadius(int mostSquarings) => rows switch
    {
        1 => LaneMath.Log(Abs(this[0, 0])),
        2 => LaneMath.Log(RadiusOfTwoByTwo()),
        _ => LogRadiusBySquaring(mostSquarings),
    };

    private void Eliminate(Count pivot, Count row)
    {
        Lane a = this[pivot, pivot], b = this[row, pivot];
        Mask swap = Abs(b) > Abs(a);
        Lane larger = Select(swap, b, a), factor = -Select(Equal(larger, 0), 0, Select(swap, a, b) / larger);
        Lane[] upper = Row(pivot), lower = Row(row);
        for (int column = pivot.IsConstant ? pivot.Constant : 0; column < columns; column++)
        {
            Lane kept = Select(swap, lower[column], upper[column]);
            this[row, column] = Fma(factor, kept, Select(swap, upper[column], lower[column]));
            this[pivot, column] = kept;
        }
    }

    private Lane RadiusOfTwoByTwo()
    {
        Lane mean = (this[0, 0] + this[1, 1]) * 0.5, half = (this[0, 0] - this[1, 1]) * 0.5;
        Lane discriminant = Fma(half, half, this[0, 1] * this[1, 0]);
        return Select(discriminant < 0, Sqrt(Fma(mean, mean, -discriminant)), Abs(mean) + Sqrt(Abs(discriminant)));
    }

    /// <summary>
    /// By Gelfand's formula ln ρ is the limit of ln(‖M²ᵐ‖/‖Mᵐ‖)/m. The power m doubles until two estimates agree, as
    /// they soon do for a real leading eigenvalue, or until the norm has moved so far that an error of a few times 1/m,
    /// which a complex pair leaves, no longer counts.
    /// </summary>
    private Lane LogRadiusBySquaring(int mostSquarings)
    {
        var scaled = new LaneMatrix(k, rows, rows);
        Variable norm = k.Declare(Norm()), going = k.Flag(true);

        // The mean is ln‖Mᵐ‖/m, and the matrix holds Mᵐ over a known factor.
        Variable mean = k.Declare(LaneMath.Log(k[norm])), estimate = k.Declare(k[mean]), inversePower = k.Declare(1);
        k.Set(going, k[norm] > 0);
        k.While(going, mostSquarings, _ =>
        {
            Lane factor = 1 / Max(k[norm], k.Format.SmallestNormal);
            k.For(0, rows, row => scaled.SetRow(row, Array.ConvertAll(Row(row), element => element * factor)));
            k[norm] = 0;
            SetToSquareOf(scaled, norm);

            Lane weight = k[inversePower], change = LaneMath.Log(k[norm]) * weight, better = k[mean] + change;
            Mask agree = (Abs(better - k[estimate]) < Abs(better) * 1e-5) & (Abs(k[mean]) > weight * 4);
            k.Set(going, !agree & (Abs(better) < weight * 4096));
            (k[mean], k[estimate], k[inversePower]) = (Fma(change, 0.5, k[mean]), better, weight * 0.5);
        });
        return k[estimate];
    }

    /// <summary>Works on a few rows and columns at a time, so that a large matrix is read from the cache a few times less.</summary>
    private void SetToSquareOf(LaneMatrix other, Variable norm)
    {
        int tile = rows <= KernelBuilder.MostUnrolled ? rows : 4, whole = rows / tile, rest = rows % tile;
        InTiles((row, height) => InTiles((column, width) =>
        {
            for (int i = 0; i < height; i++)
            {
                for (int j = 0; j < width; j++)
                {
                    Lane element = LaneVector.Dot(other.Row(row + i), other.Column(column + j));
                    (this[row + i, column + j], k[norm]) = (element, k[norm] + Abs(element));
                }
            }
        }));

        void InTiles(Action<Count, int> body)
        {
            if (whole == 1)
            {
                body(0, tile);
            }
            else
            {
                k.Repeat(whole, index => body(index * tile, tile));
            }

            if (rest > 0)
            {
                body(whole * tile, rest);
            }
        }
    }
}
