using System.Text;
using System.Text.RegularExpressions;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Tests.Models;

/// <summary>Whatever is done to a model's text, it is refused with a message that is fit to print, or it can be used.</summary>
public sealed class ModelFuzzTests : TemporaryFolder
{
    private static readonly string[] Pieces =
    [
        .. "state param let require group forcing angle mod in and or if min max pow atan2 floor exp log sin abs pi e n t k x y a r x' x(n+1) x(n) x[t] x₁ x1".Split(' '),
        .. @"( ) [ ] { } | , ; : . = == != < <= + - * / ^ ** ' # _ \ ! % − · × ÷ ≤ ′ ’ ² ⁻ ⁻¹ ⁿ ˣ ₁ π х ß ٣ ½ 𝑥 😀".Split(' '),
        .. "0 1 -1 2 0.5 .5 5. 1e 1e308 1e999 1e-999 4096 4097 2147483648 0,5 1/0 0/0 0:1 1:0 NaN".Split(' '),
        .. "size for sum .. … [i] [i,j] [0] (n-1) (-1) N i f( 1e9".Split(' '),
        " for i in 1..N", " (mod 2π)", "\nf(u) = u\n", "\nstate x(-1) = 1\n",
        " ", "\n", "\r", "\t", "\0", "\u001b", "\u0085", "\u00a0", "\u0301", "\u200b", "\u202e", "\u2028", "\ufeff", "\ufffd", "\ud800",
        "\nforcing 3\n", "\nangle x mod a\n", "\nlet u = u\n", "\nstate z = x in 0:a\nz' = z\n", "\ngroup g = x\n", "\nrequire ", " in 0:1",
    ];

    /// <summary>Without their comments, where a change would try nothing.</summary>
    private static readonly string[] Texts =
    [
        .. Model.Catalog.Select(name => Model.FromCatalog(name).Text).Select(text => Regex.Replace(text, "#.*\n", "\n").Replace("N = 16", "N = 2", StringComparison.Ordinal)),
        "state θ = 0.1; param Ω = 1/3 in 0:1, K = Ω²\nangle θ mod 2·π\nforcing 2\nθ(n+1) = θ(n) + Ω − K·|sin(θ)|·(−1)ⁿ + e^{-θ}.\nrequire 0 ≤ K < 9 or Ω ≠ 1",
    ];

    [Fact]
    public void Changed_text_is_refused_or_gives_a_model_that_works()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Threads = 1 });
        Seeds.Try(3000, random => Try(random.Reword(random.Pick(Texts), Pieces), text =>
        {
            Model model = Model.Parse(text);
            Assert.Equal(model.Bind([]).States.Count, model.States.Count);
            Assert.Equal(model.Settings([]), Model.Parse(model.Text).Settings([]));
            model.ParseAxis(random.Pick([.. model.States, .. model.Parameters]), 8);
            if (random.Next(10) == 0)
            {
                engine.Orbit(model, new OrbitSettings { Steps = 20 });
            }
        }));
    }

    [Fact]
    public void Damaged_files_in_any_encoding_are_read_or_refused() => Seeds.Try(1000, random =>
    {
        Encoding encoding = random.Pick([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.Latin1]);
        File.WriteAllBytes(PathOf("a.model"), random.Damage([.. random.Next(2) == 0 ? encoding.Preamble : [], .. encoding.GetBytes(random.Pick(Texts))]));
        Try(PathOf("a.model"), path => Model.FromFile(path).Bind([]));
    });

    /// <remarks>A store keeps what was set as text, and must find the same values in it again.</remarks>
    [Fact]
    public void Changed_settings_are_refused_or_can_be_read_back()
    {
        Model model = Model.Parse("state x = 1 in 0:a, y = 2\nparam a = 3, r = 1/2\nforcing 5\nx' = a*y\ny' = r*x");
        Seeds.Try(3000, random =>
        {
            Try(random.Reword(random.Pick(["x=0:1", "a=-2*pi:max(1, 2)", "x=r/2:r"]), Pieces), text => _ = random.Next(2) == 0 ? model.ParseAxis(text, 8) : (object)model.ParseStarts(text));
            Try(random.Reword(random.Pick(["1.5e3", "r/2 + 1", "if(r < 1, -2, |r|^2)"]), Pieces), text =>
            {
                string name = random.Pick(["x", "a", "n"]);
                Model set = model.With(name, text);
                Model? again = null;
                Assert.Null(Record.Exception(() => again = model.WithAll(set.Overrides)));
                Assert.Equal(set.CanonicalValue(name), again!.CanonicalValue(name));
                set.Bind([]);
            });
        });
    }

    private static void Try(string text, Action<string> read)
    {
        Exception? error = Record.Exception(() => read(text));
        bool isFit = error is InputException { Message: { Length: < 1000 } message } && !message.Any(letter => char.IsControl(letter) && letter != '\n');
        Assert.True(error is null || isFit, $"{text}\n{error}");
    }
}
