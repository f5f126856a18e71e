using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Stops the orbits that are well inside a known attractor. A caught cell is closed, and its period column holds
/// −1 minus the code of what caught it; the host knows the rest.
/// </summary>
internal sealed class TrapKernel(OrbitColumns cell, IReadOnlyList<CycleTrap> cycles, IReadOnlyList<SetTrap> sets) : OrbitKernel("trap", cell, cycles.Count)
{
    /// <summary>Each cycle takes an argument.</summary>
    public const int MostCycles = 8;

    /// <summary>An orbit must stay on a set for so many steps. One that only passes by leaves sooner.</summary>
    public const int Stay = 32;

    public static double[] Arguments(int phase, long step, IReadOnlyList<CycleTrap> cycles) =>
        Arguments(phase, step, [.. cycles.Select(cycle => (double)(step % cycle.Points.Length))]);

    public Kernel Record()
    {
        for (int i = 0; i < cycles.Count; i++)
        {
            Catch(cycles[i], i);
        }

        foreach (SetTrap set in sets)
        {
            K.If(IsOpen, () => Catch(set));
        }

        return K.Build();
    }

    private static Lane[] Literals(double[] values) => Array.ConvertAll(values, value => (Lane)value);

    private void Catch(CycleTrap trap, int argument)
    {
        Lane[] state = K.Read(Cell.State), weights = Literals(trap.Weights);
        int period = trap.Points.Length;
        Lane point = -1;
        for (int j = 0; j < period; j++)
        {
            point = Select(LaneVector.Norm(Difference(state, Literals(trap.Points[j])), weights) <= trap.Radius, j, point);
        }

        K.If(IsOpen & (point >= 0), () =>
        {
            // An orbit on some other attractor that hides in the ball does not follow the cycle's linearised map.
            IMapStep step = Step(state, 0);
            Lane[] offset = Difference(state, PointAfter(0)), moved = Difference(step.Next, PointAfter(1)), predicted = step.Push(offset);
            Lane defect = LaneVector.Norm(LaneVector.Of(States, i => moved[i] - predicted[i]), weights);
            Mask linear = step.Feasible & (defect <= Fma(LaneVector.Norm(offset, weights), trap.Allowance, Tolerances.Repeat));

            Lane lead = point - Argument(argument), phase = period == 1 ? 0 : Select(lead < 0, lead + period, lead);
            Mask possible = trap.PhaseStride == 1 ? true : Equal(LaneMath.Mod(phase - trap.Phase, trap.PhaseStride), 0);
            Shut(linear & possible, phase + trap.FirstCode);
        });

        Lane[] PointAfter(int steps)
        {
            Lane[] chosen = Literals(trap.Points[steps % period]);
            for (int j = 1; j < period; j++)
            {
                chosen = LaneVector.Select(Equal(point, j), Literals(trap.Points[(j + steps) % period]), chosen);
            }

            return chosen;
        }
    }

    /// <summary>Looks ahead on a copy of the orbit. The table lacks a few boxes, so one step in four may miss.</summary>
    private void Catch(SetTrap trap)
    {
        Variable state = K.Declare(K.Read(Cell.State)), misses = K.Declare(0), staying = K.Flag(true);
        K.While(staying, Stay, done =>
        {
            Lane[] now = K.Read(state), offset = Difference(now, Literals(trap.Origin));
            Lane n = Cell.Problem.Forcing == 1 ? 0 : LaneMath.Mod(K.Argument(0) + K.ToLane(done), Cell.Problem.Forcing);
            Lane place = trap.PlaceOf(offset, n);
            Mask hit = LaneVector.All(States, i => Abs(offset[i] - K.Lookup(place + i)) * trap.Weights[i] <= 1);
            hit &= Cell.Problem.Forcing == 1 ? true : Equal(K.Lookup(place + States), n);

            IMapStep step = Step(now, done);
            K.Write(state, step.Next);
            K[misses] += Select(hit, 0, 1);
            K.Set(staying, step.Feasible & (K[misses] * 4 <= K.ToLane(done + 1)));
        });
        Shut(K.Test(staying), trap.Code);
    }

    private void Shut(Mask caught, Lane code)
    {
        K[Cell.Mode] = Select(caught, ModeCode.Cycle, K[Cell.Mode]);
        K[Cell.Period] = Select(caught, -1 - code, K[Cell.Period]);
    }
}
