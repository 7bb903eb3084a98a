namespace SparseSimplex.Numerics.Solvers;

/// <summary>Turns the last answer into a start for new bounds, keeping its zeros where it can.</summary>
internal static class FeasibleStart
{
    public static void Repair(Span<double> weights, ReadOnlySpan<WorkingSet.Slot> slots, bool sumsToOne)
    {
        double sum = 0, least = 0, roomAmongUsed = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Math.Clamp(weights[i], slots[i].Lower, slots[i].Upper);
            (sum, least) = (sum + weights[i], least + slots[i].Lower);
            roomAmongUsed += RoomIfUsed(weights[i], slots[i]);
        }

        double missing = 1 - sum;
        if (!sumsToOne || Math.Abs(missing) < 1e-15)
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

        // Raise the weights in use evenly. Once they are full, fill the others in slot order.
        for (int i = 0; i < weights.Length && roomAmongUsed > missing; i++)
        {
            weights[i] += missing / roomAmongUsed * RoomIfUsed(weights[i], slots[i]);
        }

        if (roomAmongUsed <= missing)
        {
            missing -= roomAmongUsed;
            for (int i = 0; i < weights.Length; i++)
            {
                bool used = weights[i] > 0;
                weights[i] = Math.Min(slots[i].Upper, used ? 1 : missing < 1e-15 ? 0 : missing);
                missing -= used ? 0 : weights[i];
            }
        }
    }

    private static double RoomIfUsed(double weight, in WorkingSet.Slot slot) => weight > 0 ? Math.Min(slot.Upper, 1) - weight : 0;
}
