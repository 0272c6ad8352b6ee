using System.CommandLine;
using BlindMean.Contracts;

namespace BlindMean.Cli.Input;

/// <summary>The flags that ask for noise.</summary>
internal sealed class NoiseFlags
{
    private readonly Option<ExactNumber?> _epsilon =
        Number("--epsilon", "Add noise for differential privacy. Smaller is safer; 1 is usual.");
    private readonly Option<ExactNumber?> _delta = Number("--delta", "The chance that epsilon does not cover. Default: 0.000001.");

    public NoiseFlags(Command command)
    {
        command.Add(_epsilon);
        command.Add(_delta);
        command.Validators.Add(result =>
        {
            if (result.GetResult(_delta) is not null && result.GetResult(_epsilon) is null)
            {
                result.AddError("--delta adds no noise by itself. Give --epsilon too.");
            }
        });
    }

    /// <param name="inSpec">What a file asks for. The flags replace it, member by member.</param>
    public PrivacyLoss? From(ParseResult parsed, PrivacyLoss? inSpec = null)
    {
        if (parsed.GetValue(_epsilon) is not { } epsilon)
        {
            return inSpec;
        }

        var noise = new PrivacyLoss { Epsilon = epsilon };
        return noise with { Delta = parsed.GetValue(_delta) ?? inSpec?.Delta ?? noise.Delta };
    }

    private static Option<ExactNumber?> Number(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "number",
        CustomParser = given =>
        {
            if (!ExactNumber.TryParse(given.Tokens[0].Value, out var number))
            {
                given.AddError($"{name} takes a number such as 0.5 or 1e-6.");
            }

            return number;
        },
    };
}
