using SparseSimplex.Fitting;

namespace SparseSimplex.Jobs.Control;

/// <summary>A control's outcomes beside the treated ones.</summary>
/// <param name="Gaps">The actual outcome less the synthetic one, in each period.</param>
/// <param name="Intercept">The constant in the synthetic one, if there is one.</param>
/// <param name="TimeWeights">The weight of each earlier period in that constant, if they differ.</param>
internal sealed record Counterfactual(double[] Gaps, double? Intercept, double[]? TimeWeights = null);

/// <summary>
/// A way to build a control. It serves any cast, so that the placebos are treated as the real one is.
/// </summary>
internal abstract class Method(Panel panel, JobOptions options)
{
    public abstract string RiskName { get; }

    /// <summary>The fewest donors that it can work with.</summary>
    public virtual int FewestDonors => 1;

    protected Panel Panel => panel;

    protected JobOptions Options => options;

    /// <summary>The names of the real donors.</summary>
    public string[] Names { get; } = panel.NamesOf(panel.Cast.Donors);

    public abstract VectorProblem Pose(Cast cast);

    public virtual Solution Solve(Fitter fitter, Cast cast, Func<Problem> pose, int repeats = 1) =>
        new(fitter.Fit(pose, repeats));

    public abstract Counterfactual Describe(Cast cast, ReadOnlySpan<double> weights);

    /// <summary>A risk on a cast's donors, with the limits that concern those.</summary>
    protected VectorProblem Pose(Cast cast, Loss loss)
    {
        if (cast == panel.Cast)
        {
            return options.Pose(loss, Names, inTimeOrder: true);
        }

        int[] places = Array.ConvertAll(cast.Donors, unit => Array.IndexOf(panel.Cast.Donors, unit));
        var own = options.Limits.IsUniform ? options : options with { Limits = options.Limits.Among(places) };
        return own.Pose(loss, panel.NamesOf(cast.Donors), inTimeOrder: true);
    }

    /// <summary>In each period, the treated units' mean less a blend of the donors.</summary>
    protected double[] Gaps(Cast cast, ReadOnlySpan<double> weights)
    {
        double[] gaps = panel.MeanOf(cast.Treated);
        foreach (int j in Vectors.Nonzeros(weights))
        {
            Vectors.AddScaled(-weights[j], panel.Outcomes.Column(cast.Donors[j]).Span, gaps);
        }

        return gaps;
    }
}
