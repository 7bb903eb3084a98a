namespace SparseSimplex;

/// <summary>An estimator does not apply to a problem. A comparison shows the reason and goes on.</summary>
/// <param name="reason">A clause that completes "the estimator declines:", such as "it needs a squared loss".</param>
public sealed class DeclinedException(string reason) : Exception(reason);
