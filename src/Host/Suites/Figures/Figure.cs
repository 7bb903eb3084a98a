using OxyPlot;

namespace SparseSimplex.Suites.Figures;

/// <summary>One figure of a report.</summary>
/// <param name="Name">The end of its file's name.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Panels">Its charts.</param>
internal sealed record Figure(string Name, string Caption, IReadOnlyList<PlotModel> Panels);
