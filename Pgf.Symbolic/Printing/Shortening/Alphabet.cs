using Pgf.Symbolic.Algebra;

namespace Pgf.Symbolic.Printing.Shortening;

/// <summary>What the search knows of each symbol. Abbreviations are numbered apart, so that the field never holds them.</summary>
internal sealed class Alphabet(FractionField field, IReadOnlyList<(string Name, Fraction Value)> abbreviations)
{
    /// <summary>Stands for a polynomial while another is expanded in its powers.</summary>
    public const int Placeholder = FirstAbbreviation - 1;

    private const int FirstAbbreviation = 1 << 28;

    // A typical rate or chance is small, and a typical count is large: hence 1 − ρ, but K − 1.
    private const double Small = 0.001;
    private const double Large = 20;

    private readonly Dictionary<int, (double Cost, double Nominal)> _known = [];

    public static int SymbolOfAbbreviation(int index) => FirstAbbreviation + index;

    public Atom this[int symbol] => symbol >= FirstAbbreviation ? Atom.Named(AtomKind.Parameter, abbreviations[symbol - FirstAbbreviation].Name) : field[symbol];

    /// <summary>Whether it is a function's value or derivative, or an exponential, logarithm or root.</summary>
    public bool IsApplied(int symbol) => symbol < Placeholder && field[symbol].Arguments.Length > 0;

    /// <summary>Its place in the order of declaration. An abbreviation follows the last symbol of its definition.</summary>
    public double Rank(int symbol) => symbol < FirstAbbreviation ? symbol
        : abbreviations[symbol - FirstAbbreviation].Value.Symbols.Where(own => !IsApplied(own)).DefaultIfEmpty(Placeholder).Max()
            + ((symbol - FirstAbbreviation + 1.0) / (abbreviations.Count + 1));

    /// <summary>Whether its letter is one that authors keep for whole numbers. This bears on order and sign alone.</summary>
    public bool IsCount(int symbol) => this[symbol] is { IsCall: false, Name: ['c' or 'k' or 'n' or 'K' or 'L' or 'M' or 'N' or 'T', .. "" or ['_', ..]] };

    public double Cost(int symbol) => Facts(symbol).Cost;

    public double Nominal(int symbol) => Facts(symbol).Nominal;

    private (double Cost, double Nominal) Facts(int symbol)
    {
        if (!_known.TryGetValue(symbol, out var facts))
        {
            // Of two like symbols the later is taken to be the greater: μ − λ.
            var (atom, lean) = (this[symbol], 2 - (1 / (1 + (0.1 * Rank(symbol)))));
            _known[symbol] = facts = atom switch
            {
                { Kind: AtomKind.Exp, Arguments: [var exponent] } => (Length(atom), exponent.Scale.Sign > 0 ? 2 : 0.5),
                { Arguments.Length: > 0 } => (Length(atom), Small * lean),
                _ => (symbol >= FirstAbbreviation ? 1.4 : 2, lean * (IsCount(symbol) ? Large : Small)),
            };
        }

        return facts;
    }

    private static double Length(Atom atom) => 3 + atom.Arguments.Sum(argument => Math.Min(2 * argument.Size, 100));
}
