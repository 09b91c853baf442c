using System.Globalization;
using System.Numerics;
using Pgf.Symbolic.Algebra;

namespace Pgf.Symbolic.Printing;

// A polynomial of millions of terms goes straight from its packed words to the output.
internal sealed partial class FormWriter
{
    private const int BufferLength = 1 << 14;

    private void WritePolynomial(PolynomialForm form)
    {
        var coefficients = form.Polynomial.Coefficients;
        output.Write(dialect.LongSum is { } add ? add + "(" : "");
        if (coefficients.Bits < 64)
        {
            WriteTerms(form, coefficients.As<long>());
        }
        else if (coefficients.Bits < 128)
        {
            WriteTerms(form, coefficients.As<Int128>());
        }
        else
        {
            WriteTerms(form, coefficients.As<BigInteger>());
        }

        output.Write(dialect.LongSum is null ? "" : ")");
    }

    private void WriteTerms<T>(PolynomialForm form, T[] coefficients)
        where T : IBinaryInteger<T>
    {
        var (polynomial, packing) = (form.Polynomial, form.Polynomial.Packing);
        var (plus, minus) = dialect.LongSum is null ? (dialect.Plus, dialect.Minus) : (", ", ", " + dialect.Negative);
        var (pieces, fields) = (new Piece?[packing.Symbols.Length][], new Exponent[packing.Symbols.Length]);
        foreach (var (symbol, bound) in polynomial.Bounds)
        {
            pieces[packing.FieldOf(symbol)] = new Piece?[bound + 1];
        }

        var (buffer, length) = (new char[(2 * BufferLength) + polynomial.Coefficients.Bits], 0);
        for (var term = 0; term < polynomial.Count; term++)
        {
            var (size, count) = (T.Abs(coefficients[term]), packing.Unpack(polynomial.MonomialAt(term), fields));
            Append(T.IsNegative(coefficients[term]) ? (term == 0 ? dialect.Negative : minus) : term == 0 ? "" : plus, buffer, ref length);
            Edge? before = null;
            if (size != T.One || count == 0)
            {
                _ = size <= T.CreateTruncating(long.MaxValue)
                    ? long.CreateTruncating(size).TryFormat(buffer.AsSpan(length), out var digits, default, CultureInfo.InvariantCulture)
                    : size.TryFormat(buffer.AsSpan(length), out digits, default, CultureInfo.InvariantCulture);
                (length, before) = (length + digits, Edge.Digit);
            }

            foreach (var (field, power) in fields.AsSpan(0, count))
            {
                var piece = pieces[field][power] ??= PieceOf(form.Symbols[Array.FindIndex(polynomial.Bounds, IsSymbol(packing.Symbols[field]))], power);
                Append(before is { } edge ? piece.After[(int)edge] : piece.Text, buffer, ref length);
                before = piece.End;
            }
        }

        output.Write(buffer.AsSpan(0, length));
    }

    private static Predicate<Exponent> IsSymbol(int symbol) => bound => bound.Symbol == symbol;

    /// <summary>Leaves the buffer less than half full, so that a number always fits.</summary>
    private void Append(string text, char[] buffer, ref int length)
    {
        if (length + text.Length > BufferLength)
        {
            output.Write(buffer.AsSpan(0, length));
            output.Write(text);
            length = 0;
            return;
        }

        text.CopyTo(buffer.AsSpan(length));
        length += text.Length;
    }

    private Piece PieceOf(Form symbol, int power)
    {
        var factor = power == 1 ? symbol : new PowerForm(symbol, new NumberForm(power));
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        new FormWriter(text, dialect, whole).Write(factor, Rank.Product);
        var start = EdgeOf(factor, Rank.Product, atEnd: false);
        return new(text.ToString(), [.. Enum.GetValues<Edge>().Select(edge => (dialect.Juxtapose?.Invoke(edge, start) ?? dialect.Times) + text)], EdgeOf(factor, Rank.Product, atEnd: true));
    }

    /// <summary>A power of a symbol: alone, and with the sign of multiplication that it needs after each kind of edge.</summary>
    private sealed record Piece(string Text, string[] After, Edge End);
}
