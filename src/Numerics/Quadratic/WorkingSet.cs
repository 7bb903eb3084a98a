using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Algebra;
using SparseSimplex.Numerics.Simplex;

namespace SparseSimplex.Numerics.Quadratic;

/// <summary>
/// The few components that are worth solving for, each in a slot, with their block of the Hessian.
/// On this block a step costs nothing that grows with the data's rows or columns.
/// </summary>
internal sealed class WorkingSet(QuadraticModel model) : IDisposable
{
    /// <summary>Most working sets end below this size, and so never have to grow.</summary>
    private const int SmallestCapacity = 64;

    // One more than each component's slot, so that a new array means "none".
    private readonly int[] slotsPlusOne = new int[model.Size];
    private int[] components = [];
    private double[] weights = [];
    private double[] gradient = [];
    private double[] moves = [];
    private double[] response = [];
    private Slot[] slots = [];
    private Scratch hessian = new(0);
    private int capacity;

    public int Count { get; private set; }

    public ReadOnlySpan<int> Components => components.AsSpan(0, Count);

    /// <summary>Change these through <see cref="MoveTo"/>, or else call <see cref="Load"/> afterwards.</summary>
    public Span<double> Weights => weights.AsSpan(0, Count);

    /// <summary>
    /// The gradient of the model plus the cost, as of the last <see cref="Load"/> or <see cref="Settle"/>.
    /// </summary>
    public ReadOnlySpan<double> Gradient => gradient.AsSpan(0, Count);

    public Span<Slot> Slots => slots.AsSpan(0, Count);

    public MatrixSpan<double> Hessian => new(hessian.Span, Count, Count, capacity);

    /// <summary>The model's value, without the cost.</summary>
    public double Value { get; private set; }

    /// <summary>A component's slot, or −1.</summary>
    public int SlotOf(int component) => slotsPlusOne[component] - 1;

    /// <summary>Adds components at weight zero. Their gradient is unknown until the next <see cref="Load"/>.</summary>
    public void Admit(ReadOnlySpan<int> newcomers, double cap)
    {
        int known = Count;
        if (known + newcomers.Length > capacity)
        {
            Grow(known + newcomers.Length);
        }

        foreach (int component in newcomers)
        {
            components[Count] = component;
            weights[Count] = gradient[Count] = moves[Count] = 0;
            slotsPlusOne[component] = ++Count;
        }

        if (Count > known)
        {
            model.FillHessian(Components, known, Hessian);
        }

        for (int slot = known; slot < Count; slot++)
        {
            slots[slot] = new Slot { Upper = cap, Length = Math.Sqrt(Math.Abs(Hessian[slot, slot])) };
        }
    }

    /// <summary>
    /// Keeps only the given slots, which ascend and hold all the weight, and renumbers them from zero.
    /// </summary>
    public void Retain(ReadOnlySpan<int> kept)
    {
        foreach (int component in Components)
        {
            slotsPlusOne[component] = 0;
        }

        for (int slot = 0; slot < kept.Length; slot++)
        {
            int old = kept[slot];
            components[slot] = components[old];
            weights[slot] = weights[old];
            gradient[slot] = gradient[old];
            slots[slot] = slots[old];
            slotsPlusOne[components[slot]] = slot + 1;
            Vectors.Gather(Hessian.Column(old), kept, Hessian.Column(slot));
        }

        Count = kept.Length;
    }

    /// <summary>
    /// Takes the value and gradient as computed from the data, which clears the drift of the updates.
    /// </summary>
    public void Load(double value, ReadOnlySpan<double> fullGradient)
    {
        Value = value;
        for (int slot = 0; slot < Count; slot++)
        {
            gradient[slot] = fullGradient[components[slot]] + slots[slot].Cost;
        }
    }

    /// <summary>Replaces the linear cost. An empty one is zero.</summary>
    public void Charge(ReadOnlySpan<double> fullCost)
    {
        for (int slot = 0; slot < Count; slot++)
        {
            double cost = fullCost.IsEmpty ? 0 : fullCost[components[slot]];
            gradient[slot] = gradient[slot] - slots[slot].Cost + cost;
            slots[slot].Cost = cost;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(int slot, double weight)
    {
        moves[slot] += weight - weights[slot];
        weights[slot] = weight;
    }

    /// <summary>Brings the gradient and the value up to date with all moves so far, in one product.</summary>
    public void Settle()
    {
        var change = response.AsSpan(0, Count);
        change.Clear();
        ColumnKernels.AddCombination(1, Hessian, moves, change);
        double gain = 0;
        for (int slot = 0; slot < change.Length; slot++)
        {
            gain += moves[slot] * (gradient[slot] - slots[slot].Cost + (change[slot] / 2));
            gradient[slot] += change[slot];
            moves[slot] = 0;
        }

        Value += gain;
    }

    /// <summary>One of the smaller entries of the Hessian's diagonal, or one if all are zero.</summary>
    public double TypicalCurvature()
    {
        int count = 0;
        foreach (var slot in Slots)
        {
            count += slot.Length > 0 && slot.Upper > 0 ? 1 : 0;
        }

        var shortest = new Shortlist();
        shortest.Reset((count / 4) + 1);
        for (int slot = 0; slot < Count; slot++)
        {
            if (slots[slot].Length > 0 && slots[slot].Upper > 0)
            {
                shortest.Offer(slot, -slots[slot].Length);
            }
        }

        return shortest.Best() is [.., int quartile] ? slots[quartile].Length * slots[quartile].Length : 1;
    }

    public void Dispose() => hessian.Dispose();

    private void Grow(int needed)
    {
        using var old = hessian;
        ReadOnlyMatrixSpan<double> filled = Hessian;

        // An odd number of cache lines per column keeps a row's entries in different cache sets.
        capacity = Scratch.Padded(Math.Min(model.Size, Math.Max(2 * needed, SmallestCapacity))) | Scratch.Line;
        hessian = new Scratch((long)capacity * capacity);
        filled.CopyTo(Hessian);
        Array.Resize(ref components, capacity);
        Array.Resize(ref weights, capacity);
        Array.Resize(ref gradient, capacity);
        Array.Resize(ref slots, capacity);
        moves = new double[capacity];
        response = new double[capacity];
    }

    /// <summary>What the solver knows about one component.</summary>
    public struct Slot
    {
        public double Lower;
        public double Upper;
        public double Cost;

        /// <summary>√Hⱼⱼ.</summary>
        public double Length;

        /// <summary>Whether the weight is an unknown of the current face, and so has a row in its factor.</summary>
        public bool IsFree;
    }
}
