namespace SparseSimplex.Numerics.Quadratic;

/// <summary>Turns the last answer into a start for new bounds, keeping its zeros where it can.</summary>
internal static class FeasibleStart
{
    private const double Rounding = 1e-15;

    /// <summary>
    /// Weight on a column this many times as long as the shortest would round the others away, so it gets some only if
    /// it must.
    /// </summary>
    public const double Overlong = 1e6;

    public static void Repair(Span<double> weights, ReadOnlySpan<WorkingSet.Slot> slots, bool sumsToOne)
    {
        double sum = 0;
        double least = 0;
        double shortest = double.PositiveInfinity;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Math.Clamp(weights[i], slots[i].Lower, slots[i].Upper);
            sum += weights[i];
            least += slots[i].Lower;
            shortest = slots[i].Upper > 0 && slots[i].Length > 0 ? Math.Min(shortest, slots[i].Length) : shortest;
        }

        double missing = 1 - sum;
        if (!sumsToOne || Math.Abs(missing) < Rounding)
        {
            return;
        }

        if (missing < 0)
        {
            double kept = least >= 1 ? 0 : (1 - least) / (sum - least);
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] = slots[i].Lower + (kept * (weights[i] - slots[i].Lower));
            }

            return;
        }

        for (double longest = Overlong * shortest; missing >= Rounding; longest *= Overlong)
        {
            missing = Raise(weights, slots, missing, longest);
            if (double.IsInfinity(longest))
            {
                return;
            }
        }
    }

    /// <summary>
    /// Raises the weights in use evenly. Once they are full, it fills the others in slot order. Returns what is still
    /// missing.
    /// </summary>
    private static double Raise(
        Span<double> weights,
        ReadOnlySpan<WorkingSet.Slot> slots,
        double missing,
        double longest
    )
    {
        double room = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            room += RoomIfUsed(weights[i], slots[i], longest);
        }

        if (room > missing)
        {
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] += missing / room * RoomIfUsed(weights[i], slots[i], longest);
            }

            return 0;
        }

        missing -= room;
        for (int i = 0; i < weights.Length; i++)
        {
            if (slots[i].Length <= longest && weights[i] > 0)
            {
                weights[i] = Math.Min(slots[i].Upper, 1);
            }
            else if (slots[i].Length <= longest && missing >= Rounding)
            {
                weights[i] = Math.Min(slots[i].Upper, missing);
                missing -= weights[i];
            }
        }

        return missing;
    }

    private static double RoomIfUsed(double weight, in WorkingSet.Slot slot, double longest) =>
        weight > 0 && slot.Length <= longest ? Math.Min(slot.Upper, 1) - weight : 0;
}
