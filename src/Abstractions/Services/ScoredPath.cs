namespace SparseSimplex;

/// <summary>The candidates of a path, as selection saw them.</summary>
/// <param name="Rule">What they were scored by, or null for the lowest risk.</param>
/// <param name="Points">In the path's order.</param>
/// <param name="Chosen">The place of the one that was taken.</param>
internal sealed record ScoredPath(Selection? Rule, IReadOnlyList<ScoredPoint> Points, int Chosen);

/// <param name="Own">The path's point.</param>
/// <param name="Answer">What would be returned for it: its refit, unless that is off or the limits rule it out.</param>
/// <param name="Objective">The answer's risk.</param>
/// <param name="Criterion">Its score, or NaN if it took no part in the selection.</param>
internal sealed record ScoredPoint(Estimate Own, Estimate Answer, double Objective, double Criterion);
