namespace Pgf.Cli;

/// <summary>The values of <c>--format</c>. An export has the name of its <see cref="Notation"/>.</summary>
internal enum Format
{
    Text,
    Json,
    Csv,
    Markdown,
    Latex,
    SymPy,
    Mathematica,
    Maple,
    Maxima,
    AngouriMath,
    CSharp,
}
