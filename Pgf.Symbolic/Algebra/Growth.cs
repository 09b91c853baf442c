using Pgf.Numerics;

namespace Pgf.Symbolic.Algebra;

/// <summary>Foresees that a sequence of ever longer polynomials will pass the limit, long before the work to get there is done.</summary>
internal static class Growth
{
    /// <summary>Shorter polynomials than this say too little about the rate.</summary>
    public const int TellingLength = 10_000;

    /// <summary>
    /// Extends two lengths as a power of the index. Counts of monomials grow at least that fast, so the estimate is
    /// low, and half of it is taken to be safe.
    /// </summary>
    public static void Require(Budget budget, (int Index, int Length) earlier, (int Index, int Length) later, int lastIndex)
    {
        if (later.Length >= TellingLength && earlier.Length >= TellingLength / 100 && earlier.Index > 0)
        {
            var exponent = Math.Log((double)later.Length / earlier.Length) / Math.Log((double)later.Index / earlier.Index);
            budget.Require(Limit.Terms, later.Length * Math.Pow((double)lastIndex / later.Index, exponent) / 2, "a low estimate of the formula's number of terms");
        }
    }
}
