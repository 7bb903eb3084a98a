namespace SparseSimplex.Numerics.Splits;

/// <summary>Divides a problem's data into a part to fit on, and an independent part to score on.</summary>
internal abstract class Split
{
    /// <summary>The weight of this split's score among the folds: how much is scored.</summary>
    public abstract double Size { get; }

    /// <summary>What is divided, in the plural.</summary>
    public abstract string Unit { get; }

    public abstract Problem TrainingPart(Problem problem);

    public abstract Problem ScoringPart(Problem problem);
}
