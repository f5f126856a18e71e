namespace GpuDynamics.Threads;

/// <summary>One thread's claim to compute for a job.</summary>
/// <param name="work">The size of the job. Only ratios matter.</param>
internal sealed class Turn(double work)
{
    public double Work => work;

    public bool HasSlot { get; set; }

    /// <summary>The turn that lent this one its slot, and gets it back.</summary>
    public Turn? Lender { get; set; }

    /// <summary>Whether it was cancelled while its slot was lent out.</summary>
    public bool HasLeft { get; set; }
}

/// <summary>
/// The right to compute, for so many threads at a time. A free slot goes to the smallest job that waits. A thread that gives way
/// only lends its slot, and gets that very slot back: it may hold a lock for which all other holders of slots are waiting.
/// </summary>
internal sealed class Slots(int count)
{
    /// <summary>A job passes one that is this many times as large. Jobs of like size keep their order, so that one of them ends soon.</summary>
    private const double Passing = 8;

    private readonly object gate = new();
    private readonly List<Turn> waiting = [];
    private int free = count;
    private double leastWaiting = double.PositiveInfinity;

    /// <summary>Waits for a slot, and tells whether it came before the cancellation.</summary>
    public bool Take(Turn turn, CancellationToken cancellationToken)
    {
        using CancellationTokenRegistration waking = cancellationToken.Register(Wake);
        lock (gate)
        {
            if (free > 0)
            {
                free--;
                return turn.HasSlot = true;
            }

            waiting.Insert(waiting.FindLastIndex(other => other.Work <= turn.Work) + 1, turn);
            leastWaiting = waiting[0].Work;
            if (!Await(turn, cancellationToken))
            {
                Remove(turn);
            }

            return turn.HasSlot;
        }
    }

    public void Release(Turn turn)
    {
        lock (gate)
        {
            if (!turn.HasSlot)
            {
                return;
            }

            Turn? next = turn.Lender;
            while (next is { HasLeft: true })
            {
                next = next.Lender;
            }

            turn.HasSlot = false;
            if ((next ?? (waiting.Count > 0 ? Remove(waiting[0]) : null)) is { } heir)
            {
                heir.HasSlot = true;
                Monitor.PulseAll(gate);
            }
            else
            {
                free++;
            }
        }
    }

    /// <summary>Lends the turn's slot to a far smaller job, if one waits, until that is done with it.</summary>
    public void GiveWay(Turn turn, CancellationToken cancellationToken)
    {
        if (!turn.HasSlot || !(Volatile.Read(ref leastWaiting) * Passing < turn.Work))
        {
            return;
        }

        using CancellationTokenRegistration waking = cancellationToken.Register(Wake);
        lock (gate)
        {
            if (leastWaiting * Passing < turn.Work)
            {
                Turn borrower = Remove(waiting[0]);
                (borrower.Lender, borrower.HasSlot, turn.HasSlot) = (turn, true, false);
                Monitor.PulseAll(gate);
                turn.HasLeft = !Await(turn, cancellationToken);
            }
        }
    }

    private bool Await(Turn turn, CancellationToken cancellationToken)
    {
        while (!turn.HasSlot && !cancellationToken.IsCancellationRequested)
        {
            Monitor.Wait(gate);
        }

        return turn.HasSlot;
    }

    private Turn Remove(Turn turn)
    {
        waiting.Remove(turn);
        leastWaiting = waiting.Count > 0 ? waiting[0].Work : double.PositiveInfinity;
        return turn;
    }

    private void Wake()
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }
}
