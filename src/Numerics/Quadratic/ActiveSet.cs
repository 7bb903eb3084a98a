using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// Minimises a quadratic over a working set exactly, through feasible points of falling value. Each round frees
/// a batch of weights whose gradient says they should move, then steps to the minimum on that face, holding
/// every weight that meets a bound on the way. A held weight may lie between its bounds, so any feasible point
/// is a valid start.
/// </summary>
internal sealed class ActiveSet(WorkingSet set, QuadraticModel model, GradientNoise noise) : IActiveSet
{
    /// <summary>Far more rounds than any solve needs. Reaching them means that rounding has made it cycle.</summary>
    private const int SpareRounds = 100;
    private const int RoundsPerSlot = 20;

    /// <summary>
    /// A larger batch saves rounds, but wastes work on weights that leave again. After the first, it follows how many
    /// stayed.
    /// </summary>
    private const int FirstBatch = 8;
    private const int SmallestBatch = 4;

    /// <summary>
    /// A weight joins a batch only if this share of its curvature is its own; alone, it needs just more than rounding.
    /// </summary>
    public const double BatchIndependence = 1e-8;
    public const double LoneIndependence = 1e-14;

    /// <summary>A free weight this close to a bound is taken to be there but for rounding.</summary>
    public const double Dust = 1e-11;

    private readonly Shortlist entering = new();
    private int batch = FirstBatch;

    public Face Face { get; } = new(set, model.SumsToOne);

    public double Multiplier { get; private set; }

    public double Rho => Face.Rho;

    /// <summary>Runs until no slot can improve, or the rounds or the time run out.</summary>
    /// <param name="sweepDust">Whether to put weights that rounding left next to a bound exactly on it.</param>
    /// <param name="cancellation">Stops at the current feasible point.</param>
    public void Solve(bool sweepDust, CancellationToken cancellation)
    {
        FreeInteriorWeights();
        if (Descend(cancellation) && sweepDust && SweepDust())
        {
            set.Settle();
            Descend(cancellation);
        }

        RestoreSum();
    }

    public bool RepriceAndCheck() => Price(out var candidates) && candidates.IsEmpty;

    public int[] FreeSlots() => [.. Face.Free];

    public void Renumber(ReadOnlySpan<int> kept) => Face.Renumber(kept);

    public void Dispose() => Face.Dispose();

    /// <summary>
    /// Frees weights and steps until no held one should move. Returns false if the rounds or the time ran out first.
    /// </summary>
    private bool Descend(CancellationToken cancellation)
    {
        int mostRounds = SpareRounds + (RoundsPerSlot * set.Count);
        for (int round = 0; round < mostRounds && !cancellation.IsCancellationRequested; round++)
        {
            bool faceIsSolved = Price(out var candidates);
            Face.ReadGradient(Multiplier);

            // Every step ends at its face's minimum, so after the first round an unsolved face is only drift.
            // The caller's next pass over the data clears that.
            if (round == 0 && !faceIsSolved)
            {
                StepToFaceMinimum();
            }
            else if (!candidates.IsEmpty)
            {
                FreeAndStep(candidates);
            }
            else
            {
                return true;
            }

            set.Settle();
        }

        return false;
    }

    /// <summary>
    /// Holds the weights that are at a bound, and updates the multiplier and the tolerances. Then it lists the held
    /// slots that should move, steepest first, and returns whether the free ones are at rest.
    /// </summary>
    private bool Price(out ReadOnlySpan<int> candidates)
    {
        HoldWeightsAtBounds();
        Multiplier = model.SumsToOne ? FindMultiplier() : 0;
        double meanLength = noise.Update();
        ReadOnlySpan<double> weights = set.Weights;
        ReadOnlySpan<double> gradient = set.Gradient;
        var slots = set.Slots;

        bool atRest = true;
        entering.Reset(batch);
        for (int slot = 0; slot < slots.Length; slot++)
        {
            ref readonly var state = ref slots[slot];
            double reduced = gradient[slot] - Multiplier;
            bool hasRoom = reduced < 0 ? weights[slot] < state.Upper : weights[slot] > state.Lower;
            if (hasRoom && Math.Abs(reduced) > noise.Of(state.Length, state.Cost))
            {
                atRest &= !state.IsFree;
                if (!state.IsFree)
                {
                    entering.Offer(slot, Math.Abs(reduced) / (state.Length + meanLength + double.Epsilon));
                }
            }
        }

        candidates = entering.Best();
        return atRest;
    }

    // With every weight at a bound, the one that most wants to fall becomes free and sets the multiplier.
    // Then, as when all free weights are interior, the next step has positive length, so degeneracy cannot cycle.
    private double FindMultiplier()
    {
        ReadOnlySpan<double> weights = set.Weights;
        ReadOnlySpan<double> gradient = set.Gradient;
        if (Face.Free.IsEmpty)
        {
            int donor = -1;
            for (int slot = 0; slot < set.Count; slot++)
            {
                if (weights[slot] > set.Slots[slot].Lower && (donor < 0 || gradient[slot] > gradient[donor]))
                {
                    donor = slot;
                }
            }

            if (donor < 0)
            {
                return double.NegativeInfinity;
            }

            Face.TryFree(donor, 0, out _);
        }

        // The heaviest weight is the reference, since a tiny one may belong to a long column whose gradient is mostly
        // rounding.
        int heaviest = Face.Free[0];
        foreach (int slot in Face.Free)
        {
            heaviest = weights[slot] > weights[heaviest] ? slot : heaviest;
        }

        double first = gradient[heaviest];
        double sum = 0;
        double mass = 0;
        foreach (int slot in Face.Free)
        {
            sum += weights[slot] * (gradient[slot] - first);
            mass += weights[slot];
        }

        return first + (sum / mass);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsInterior(int slot) =>
        set.Weights[slot] > set.Slots[slot].Lower && set.Weights[slot] < set.Slots[slot].Upper;

    private void HoldWeightsAtBounds()
    {
        for (int position = Face.Free.Length - 1; position >= 0; position--)
        {
            if (!IsInterior(Face.Free[position]))
            {
                Face.Hold(position);
            }
        }
    }

    private void FreeInteriorWeights()
    {
        int leaving = 0;
        foreach (int slot in Face.Free)
        {
            leaving += IsInterior(slot) ? 0 : 1;
        }

        // Past this share, factoring anew is cheaper than removing one by one.
        if (3 * leaving > Face.Free.Length)
        {
            Face.HoldAll();
        }

        HoldWeightsAtBounds();
        for (int slot = 0; slot < set.Count; slot++)
        {
            if (!set.Slots[slot].IsFree && IsInterior(slot))
            {
                Face.TryFree(slot, BatchIndependence, out _);
            }
        }
    }

    private void FreeAndStep(ReadOnlySpan<int> candidates)
    {
        if (!Face.TryFree(candidates[0], LoneIndependence, out double curvature))
        {
            Exchange(candidates[0], curvature);
            return;
        }

        foreach (int slot in candidates[1..])
        {
            Face.TryFree(slot, BatchIndependence, out _);
        }

        StepToFaceMinimum();

        // Among correlated columns few of a batch stay, and the rest were wasted work. A lone one always moves.
        int stayed = 0;
        foreach (int slot in candidates)
        {
            stayed += set.Slots[slot].IsFree && IsInterior(slot) ? 1 : 0;
        }

        batch = stayed == 0 ? 1 : Math.Max(SmallestBatch, stayed + (stayed / 2) + 1);
    }

    private void StepToFaceMinimum()
    {
        while (!Face.Free.IsEmpty)
        {
            var step = Face.NewtonStep();
            double share = 1;
            int blocker = FindBlocker(step, ref share);
            if (share > 0)
            {
                Move(step, share, blocker);
                Face.Took(share);
                if (blocker < 0)
                {
                    return;
                }

                Face.Hold(blocker);
                continue;
            }

            // Newcomers that the step would push straight out of bounds all leave at once.
            for (int position = step.Length - 1; position >= 0; position--)
            {
                if (step[position] != 0 && Room(Face.Free[position], step[position]) == 0)
                {
                    Face.Hold(position);
                }
            }
        }
    }

    // The slot's column depends on the free ones, so trading it for them changes the value almost linearly:
    // go until a bound stops the trade. Whoever stops it leaves the face, which makes room for the slot.
    private void Exchange(int slot, double curvature)
    {
        double reduced = set.Gradient[slot] - Multiplier;
        double sign = reduced < 0 ? 1 : -1;
        var step = Face.Substitutes();
        Vectors.Scale(-sign, step);
        double room = Room(slot, sign);
        double length = Math.Min(room, curvature > 0 ? Math.Abs(reduced) / curvature : double.PositiveInfinity);
        int blocker = FindBlocker(step, ref length);
        if (double.IsInfinity(length))
        {
            throw new DeclinedException("without the sum constraint, the risk has no minimum");
        }

        Move(step, length, blocker);
        set.MoveTo(slot, length == room ? Bound(slot, sign) : set.Weights[slot] + (sign * length));
        if (blocker >= 0)
        {
            Face.Hold(blocker);
            Face.TryFree(slot, LoneIndependence, out _);
        }

        set.Settle();
        if (!Face.Free.IsEmpty)
        {
            Face.ReadGradient(Multiplier);
            StepToFaceMinimum();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bound(int slot, double direction) => direction < 0 ? set.Slots[slot].Lower : set.Slots[slot].Upper;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Room(int slot, double direction) => Math.Abs(Bound(slot, direction) - set.Weights[slot]);

    /// <summary>
    /// Shortens <paramref name="length"/> to the first bound on the way, and returns that weight's position, or −1.
    /// </summary>
    private int FindBlocker(ReadOnlySpan<double> step, ref double length)
    {
        ReadOnlySpan<int> free = Face.Free;
        ReadOnlySpan<double> weights = set.Weights;
        var slots = set.Slots;
        int blocker = -1;
        for (int position = 0; position < step.Length; position++)
        {
            int slot = free[position];
            double reached = weights[slot] + (length * step[position]);
            if (
                reached < slots[slot].Lower
                || reached > slots[slot].Upper
                || (double.IsInfinity(reached) && double.IsFinite(Room(slot, step[position])))
            )
            {
                length = Room(slot, step[position]) / Math.Abs(step[position]);
                blocker = position;
            }
        }

        return blocker;
    }

    private void Move(ReadOnlySpan<double> step, double length, int blocker)
    {
        ReadOnlySpan<int> free = Face.Free;
        ReadOnlySpan<double> weights = set.Weights;
        var slots = set.Slots;
        for (int position = 0; position < step.Length; position++)
        {
            int slot = free[position];
            double weight = weights[slot] + (length * step[position]);
            bool meetsBound = position == blocker || weight < slots[slot].Lower || weight > slots[slot].Upper;
            set.MoveTo(slot, meetsBound ? Bound(slot, step[position]) : weight);
        }
    }

    // At a degenerate optimum, such as an exact fit, the face holds weights whose true value is zero.
    private bool SweepDust()
    {
        bool swept = false;
        foreach (int slot in Face.Free)
        {
            double effect = model.SumsToOne
                ? Math.Max(1, set.Slots[slot].Length / Math.Min(Math.Sqrt(Face.Rho), model.OwnLength))
                : 1;
            double direction = Room(slot, -1) < Room(slot, 1) ? -1 : 1;
            if (Room(slot, direction) * effect < Dust && IsInterior(slot))
            {
                set.MoveTo(slot, Bound(slot, direction));
                swept = true;
            }
        }

        if (swept)
        {
            RestoreSum();
        }

        return swept;
    }

    // Gives the rounding error of the sum to the free weight with the most room.
    private void RestoreSum()
    {
        int roomiest = -1;
        double most = 0;
        double excess = Vectors.Sum(set.Weights) - 1;
        foreach (int slot in Face.Free)
        {
            double room = Math.Min(Room(slot, -1), Room(slot, 1));
            if (room > most)
            {
                roomiest = slot;
                most = room;
            }
        }

        if (model.SumsToOne && excess != 0 && most > Math.Abs(excess))
        {
            set.MoveTo(roomiest, set.Weights[roomiest] - excess);
            set.Settle();
        }
    }
}
