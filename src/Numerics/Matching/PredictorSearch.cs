using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SparseSimplex.Numerics.Matching;

/// <summary>
/// Searches the importance of the predictors, from 1e-8 to 1 each, for the nearest blend of least outcome error. That
/// error has plateaus and many local minima, so several populations of differential evolution run on the logarithms,
/// and the best is then followed to its end. The work is counted, so the answer depends on the seed alone.
/// </summary>
/// <param name="predictors">Each donor's predictors, less the treated unit's.</param>
/// <param name="outcomes">Each donor's outcomes, less the treated unit's.</param>
/// <param name="seed">Fixes the search.</param>
internal sealed class PredictorSearch(ColumnMatrix predictors, ColumnMatrix outcomes, int seed)
{
    private const double LeastImportance = 1e-8;

    private const int Populations = 24;
    private const int MembersPerPredictor = 5;
    private const int Generations = 150;
    private const int FinalGenerations = 1500;

    /// <summary>
    /// The first population starts in this share of the range, and the last in all of it. Where importances differ by
    /// many orders the predictors are matched one after another, and most of the whole range is like that.
    /// </summary>
    private const double NarrowestStart = 0.1;

    /// <summary>A step is from this share of the difference of two members to all of it.</summary>
    private const double ShortestStep = 0.3;

    /// <summary>
    /// A population has converged when its errors are this close, relatively: at first, and in the end.
    /// </summary>
    private const double RoughSpread = 1e-3;
    private const double FinalSpread = 1e-12;

    private static readonly double Lowest = Math.Log(LeastImportance);

    private readonly int size = predictors.Rows;
    private readonly NearestBlend solver = new(predictors);
    private readonly Random random = new(seed);
    private readonly Lanes gaps = new(outcomes);
    private Member spare = new(predictors.Rows);

    public Match Run(CancellationToken cancellation)
    {
        var ranked = Enumerable
            .Range(0, Populations)
            .Select(i => Found(double.Lerp(NarrowestStart, 1, Math.Pow(i / (Populations - 1.0), 2))))
            .Select(population => Evolve(population, Generations, RoughSpread, cancellation))
            .OrderBy(population => Best(population).Error)
            .ToList();

        // The winners of the others bring back the variety that the best population has lost.
        var winner = Best(
            Evolve([.. ranked[0], .. ranked.Skip(1).Select(Best)], FinalGenerations, FinalSpread, cancellation)
        );
        double top = winner.Logarithms.Max();
        double[] importance = Array.ConvertAll(winner.Logarithms, own =>
            Math.Max(LeastImportance, Math.Exp(own - top))
        );
        return new Match(winner.Blend.On(predictors.Columns), importance) { IsSolved = double.IsFinite(winner.Error) };
    }

    private static Member Best(Member[] population) => population.MinBy(member => member.Error)!;

    private Member[] Found(double share)
    {
        var population = new Member[MembersPerPredictor * Math.Max(size, 4)];
        for (int i = 0; i < population.Length; i++)
        {
            population[i] = new Member(size) { Error = double.PositiveInfinity };
            for (int k = 0; k < size; k++)
            {
                spare.Logarithms[k] = Lowest * (0.5 + (share * (random.NextDouble() - 0.5)));
            }

            Challenge(ref population[i]);
        }

        return population;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Member[] Evolve(Member[] population, int generations, double spread, CancellationToken cancellation)
    {
        for (int generation = 0; generation < generations && !cancellation.IsCancellationRequested; generation++)
        {
            double lowest = double.PositiveInfinity;
            double highest = 0;
            for (int i = 0; i < population.Length; i++)
            {
                Breed(population);
                Challenge(ref population[i]);
                lowest = Math.Min(lowest, population[i].Error);
                highest = Math.Max(highest, population[i].Error);
            }

            if (highest - lowest <= spread * lowest)
            {
                break;
            }
        }

        return population;
    }

    // The best importance is often at an end of the range, so a step past it stops there.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Breed(Member[] population)
    {
        double[] start = population[random.Next(population.Length)].Logarithms;
        int first = random.Next(population.Length);
        double[] from = population[first].Logarithms;
        double[] to = population[(first + random.Next(1, population.Length)) % population.Length].Logarithms;
        double step = double.Lerp(ShortestStep, 1, random.NextDouble());
        for (int k = 0; k < size; k++)
        {
            spare.Logarithms[k] = double.ClampNative(start[k] + (step * (to[k] - from[k])), Lowest, 0);
        }
    }

    /// <summary>Solves for the spare member, which takes the holder's place unless it is worse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Challenge(ref Member holder)
    {
        WriteScales(spare.Logarithms);
        var blend = spare.Blend;
        blend.CopyFrom(holder.Blend);
        if (!solver.Solve(blend))
        {
            return;
        }

        var squares = Vector512<double>.Zero;
        for (int i = 0; i < gaps.Length; i++)
        {
            var gap = Vector512<double>.Zero;
            for (int place = 0; place < blend.Count; place++)
            {
                gap += blend.Weights[place] * gaps[i, blend.Members[place]];
            }

            squares += gap * gap;
        }

        spare.Error = Vector512.Sum(squares);
        if (spare.Error <= holder.Error)
        {
            (holder, spare) = (spare, holder);
        }
    }

    // Only the ratios matter, so the largest is made one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteScales(double[] logarithms)
    {
        double top = Lowest;
        foreach (double logarithm in logarithms)
        {
            top = logarithm > top ? logarithm : top;
        }

        var scales = solver.Scales;
        scales.Numbers(0)[size..].Fill(top);
        logarithms.CopyTo(scales.Numbers(0));
        for (int i = 0; i < scales.Length; i++)
        {
            scales[i, 0] = Vector512.Exp((scales[i, 0] - Vector512.Create(top)) / 2);
        }
    }

    private sealed class Member(int size)
    {
        public double[] Logarithms { get; } = new double[size];

        public Blend Blend { get; } = new(size);

        public double Error { get; set; }
    }
}
