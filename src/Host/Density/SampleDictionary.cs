using MathNet.Numerics.Statistics;
using SparseSimplex.Numerics.Splits;

namespace SparseSimplex.Density;

/// <summary>
/// Builds a dictionary for a sample: means at its quantiles and across its range, each with a few widths that double.
/// Too narrow a width would fit single points, so the narrowest is chosen by cross-validation.
/// </summary>
internal static class SampleDictionary
{
    private const int Locations = 24, Widths = 4, Candidates = 9, MostTuningPoints = 3000;

    public static GaussianDictionary Build(double[] sample, ISimplexSolver solver, int seed)
    {
        double[] sorted = [.. sample.Order()], distinct = [.. sorted.Distinct()];
        if (distinct.Length < 2)
        {
            throw new DeclinedException("A density needs at least two different values in the rows that it is fitted on.");
        }

        // Rounded data would reward widths below their rounding.
        double resolution = distinct.Zip(distinct.Skip(1), (a, b) => b - a).Min(), deviation = sorted.StandardDeviation();
        double spread = SortedArrayStatistics.InterquartileRange(sorted) is > 0 and var range ? Math.Min(deviation, range / 1.349) : deviation;
        double[] widths = [.. PathParameters.Grid(spread * Math.Pow(sample.Length, -0.2) / 3, spread, Candidates).Select(width => Math.Max(width, Math.Min(resolution, deviation))).Distinct().Reverse()];
        double[] tuning = [.. sorted.Where((_, i) => i % ((sorted.Length + MostTuningPoints - 1) / MostTuningPoints) == 0)];
        return At(sorted, tuning.Length < RowSplit.FewestRows ? widths[0] : widths.MinBy(width =>
        {
            var dictionary = At(sorted, width);
            var problem = new VectorProblem(dictionary.LossOn(tuning, dictionary.Gram()));
            return Splitter.Folds(problem, seed).Sum(split =>
            {
                using var session = solver.Open(split.TrainingPart(problem), new FitContext());
                return split.Size * split.ScoringPart(problem).Risk(session.Minimize());
            });
        }));
    }

    private static GaussianDictionary At(double[] sorted, double narrowest)
    {
        var shares = Enumerable.Range(0, Locations).Select(i => i / (Locations - 1.0));
        double[] places = [.. shares.SelectMany(share => (double[])[SortedArrayStatistics.Quantile(sorted, share), double.Lerp(sorted[0], sorted[^1], share)]).Order()];
        var components = new List<(double Mean, double Deviation)>();
        foreach (double width in Enumerable.Range(0, Widths).Select(doubling => narrowest * (1 << doubling)))
        {
            // Means much closer than their width would add nothing.
            foreach (double place in places.Where(place => components is not [.., var last] || last.Deviation != width || place - last.Mean > width / 4))
            {
                components.Add((place, width));
            }
        }

        return new GaussianDictionary([.. components.Select(component => component.Mean)], [.. components.Select(component => component.Deviation)]);
    }
}
