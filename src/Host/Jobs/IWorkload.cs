using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs;

/// <summary>A job's targets, read and ready to fit. The runner treats one target and a million alike.</summary>
internal interface IWorkload : IDisposable
{
    /// <summary>A problem of the job's kind and limits, which decides the estimators that apply.</summary>
    Problem Specimen { get; }

    /// <summary>The names that limits and groups may use.</summary>
    IReadOnlyList<string> AllNames => Specimen.Names;

    /// <summary>The estimator to use when the caller names none, unless that follows from the limits.</summary>
    string? DefaultEstimator { get; }

    /// <summary>The options of each fit.</summary>
    FitOptions FitOptions { get; }

    /// <summary>How a comparison's scores are obtained, or null if there are none.</summary>
    string? Scoring { get; }

    /// <summary>If the weights come as a stream with a row for each target: the layout of those rows.</summary>
    RowLayout? Rows { get; }

    /// <summary>
    /// Scores an estimator out of sample, before a comparison fits it. It throws for one that cannot take part.
    /// </summary>
    void Audition(Fitter fitter);

    /// <summary>
    /// Measures the results of a comparison against the best weights within the limits, where it can.
    /// </summary>
    void Measure(IReadOnlyList<JobResult> compared);

    /// <summary>Fits every target, and passes each one's weights to the writer if there is one.</summary>
    JobResult Fit(Fitter fitter, RowWriter? write);
}
