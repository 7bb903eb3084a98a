namespace SparseSimplex;

/// <summary>The words in which errors and notes name a setting.</summary>
public enum Vocabulary
{
    /// <summary>As the library's properties, such as <c>Limits.MaxNonzero</c>.</summary>
    Library,

    /// <summary>As the tool's options, such as <c>--max-nonzero</c>.</summary>
    CommandLine,

    /// <summary>As the keywords of the Python package, such as <c>max_nonzero</c>.</summary>
    Python,
}
