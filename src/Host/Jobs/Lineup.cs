using SparseSimplex.Fitting;

namespace SparseSimplex.Jobs;

/// <summary>Turns the names in a request into estimators with their parameters.</summary>
internal sealed class Lineup(SimplexHost host, Problem problem, FitOptions options, LossChoice loss)
{
    /// <inheritdoc cref="JobRequest.Guests"/>
    public IReadOnlyDictionary<string, EstimatorInfo>? Guests { get; init; }

    /// <summary>The named estimator, or the one that suits the problem's limits.</summary>
    public Fitter One(string? id) => Several([id ?? DefaultId()], allowsAll: false)[0];

    /// <summary>A parameter's name goes to every estimator that has it, and id.name to that one alone.</summary>
    public Fitter[] Several(IEnumerable<string> ids, bool allowsAll = true)
    {
        IEnumerable<EstimatorInfo> Meant(string id) =>
            id == "all" && allowsAll ? host.Catalog.For(problem) : [Guest(id) ?? host.Catalog.Find(id, problem)];
        EstimatorInfo[] estimators = [.. ids.SelectMany(Meant).Distinct()];
        bool IsUnknown(string key) => estimators.All(estimator => NameFor(estimator, key) is null);
        if (options.Parameters.Keys.Where(IsUnknown).FirstOrDefault(loss.HasParameter) is { } stray)
        {
            throw new InvalidInputException(
                $"'{stray}' is a parameter of the loss {loss.Id}. Call it {LossChoice.Prefix}{stray}."
            );
        }

        if (estimators.Length > 1 && options.Parameters.Keys.FirstOrDefault(IsUnknown) is { } unknown)
        {
            throw new InvalidInputException(
                $"None of the compared estimators has a parameter '{unknown}'. 'simplex plugins list' shows theirs."
            );
        }

        return Array.ConvertAll(estimators, estimator => FitterFor(estimator, isAlone: estimators.Length == 1));
    }

    private static string? NameFor(EstimatorInfo estimator, string key)
    {
        if (key.StartsWith(estimator.Id + ".", StringComparison.Ordinal))
        {
            return key[(estimator.Id.Length + 1)..];
        }

        return estimator.Parameters.Any(parameter => parameter.Name == key) ? key : null;
    }

    /// <summary>An estimator that is alone gets every parameter, and so refuses one that it does not know.</summary>
    private Fitter FitterFor(EstimatorInfo estimator, bool isAlone)
    {
        var own = new Dictionary<string, string>();
        foreach (var (key, value) in options.Parameters.OrderBy(entry => entry.Key.Contains('.')))
        {
            string? name = NameFor(estimator, key);
            if (name is not null || isAlone)
            {
                own[name ?? key] = value;
            }
        }

        return host.FitterFor(estimator, options with { Parameters = own });
    }

    private EstimatorInfo? Guest(string word)
    {
        var guest = Guests?.GetValueOrDefault(word);
        if (guest?.Takes(problem) == false)
        {
            throw new InvalidInputException($"{guest.Id} is a Python function, which can fit only vectors.");
        }

        return guest;
    }

    private string DefaultId()
    {
        if (problem.Limits.IsConvex)
        {
            return "erm";
        }

        return problem is MatrixProblem ? "iht" : "best-subset";
    }
}
