// SPDX-License-Identifier: GPL-2.0-only
#include "find-question.h"

#include "cli/scenario/keys.h"
#include "cli/support/text.h"

#include "ns3/hdr-error.h"

#include <cmath>

namespace ns3::hdr::cli
{

namespace
{

void
ReadKey(const FindOptions& options, Question& question)
{
    if (options.least.empty() == options.greatest.empty())
    {
        throw InputError("give either --least KEY or --greatest KEY; see hdr find --help");
    }
    question.least = options.greatest.empty();
    const Entry entry{ParseKey(options.least + options.greatest),
                      std::make_shared<Value>(),
                      question.least ? "--least " : "--greatest "};
    const auto [pattern, subject] = MatchKey(entry);
    const Kind kind = ListKeyPatterns().at(pattern);
    question.dimension = Describe(kind).dimension;
    question.whole = kind == Kind::WHOLE || kind == Kind::BYTES;
    if (!question.whole && !question.dimension)
    {
        entry.Fail("this key is not a number; hdr sweep can vary it");
    }
    if (io::IsOneOf(pattern, {"run", "seed", "network.seed", "format", "sweep.replications"}))
    {
        entry.Fail("this key is no quantity of the scenario, so it cannot be searched");
    }
    question.key = pattern;
    io::ReplaceAll(question.key, ".N.", "." + subject + ".");
    io::ReplaceAll(question.key, ".NAME.", "." + FormatKey({subject}) + ".");
    for (const std::string& text : options.overrides)
    {
        if (IsSameKey(ParseOverride(text).key, question.key))
        {
            entry.Fail("--set fixes this key too; remove that");
        }
    }
    for (const SweepAxis& axis : options.axes)
    {
        if (IsSameKey(axis.key, question.key))
        {
            entry.Fail("--vary lists this key too; remove that");
        }
    }
}

void
ReadRange(const std::string& text, Question& question)
{
    const std::string where = "--between " + io::Quote(text) + ": ";
    const size_t comma = text.find(',');
    const auto first = SplitQuantity(text.substr(0, comma));
    const auto second = SplitQuantity(comma == std::string::npos ? "" : text.substr(comma + 1));
    Require(first && second,
            where + "expected two numbers with their units, such as \"0.1 J,100 J\"");
    question.unit = first->unit.empty() ? second->unit : first->unit;
    question.plainUnit =
        question.unit.empty() || io::FindUnit(question.unit)->dimension == question.dimension;
    const auto convert = [&](const Quantity& end) {
        const bool zero = end.number == 0 && end.unit.empty();
        const std::optional<double> number = zero ? 0 : ConvertQuantity(end, question.unit);
        Require(number.has_value(), where + "give both ends in units of the same kind");
        Require(!question.whole || *number == std::round(*number),
                where + question.key + " takes whole numbers");
        return *number;
    };
    question.low = std::min(convert(*first), convert(*second));
    question.high = std::max(convert(*first), convert(*second));
    Require(question.low < question.high, where + "the ends are the same");
}

void
ReadTarget(const std::string& text, Question& question)
{
    const std::string where = "--until " + io::Quote(text) + ": ";
    const size_t sign = text.find_first_of("<>");
    Require(sign != std::string::npos,
            where + "expected a figure, >= or <=, and a number, such as \"throughput_pps>=5\"; "
                    "the quotes keep the shell from taking > for a redirection");
    const std::string key(io::Trim(text.substr(0, sign)));
    Require(!io::EndsWith(key, "="),
            where + "write " + text[sign] + "= in place of =" + text[sign]);
    std::vector<std::string> keys;
    for (const FigureName& name : TotalFigureNames())
    {
        keys.push_back(name.key);
        question.figure = name.key == key ? name : question.figure;
    }
    Require(!question.figure.key.empty(),
            where + "unknown figure; did you mean " + io::SortByLikeness(keys, key).front() +
                "? hdr run --json shows them all");
    Target& target = question.target;
    target.atLeast = text[sign] == '>';
    target.strict = text.compare(sign + 1, 1, "=") != 0;
    const auto given = SplitQuantity(text.substr(sign + (target.strict ? 1 : 2)));
    const std::string& unit = question.figure.unit;
    const bool plain = unit.empty() || unit == "%" || unit == YES_OR_NO;
    const std::string expected = where + "expected a number" + (plain ? "" : ", in " + unit);
    Require(given.has_value(), expected);
    target.value = given->number;
    if (!given->unit.empty())
    {
        const std::optional<double> converted = ConvertQuantity(*given, plain ? "" : unit);
        Require(converted.has_value(), expected);
        target.value = *converted;
    }
    Require(unit != "%" || !given->unit.empty() || target.value <= 2,
            where + "a share is written as 0.9 or as 90%");
    const std::string shown = given->unit.empty() && !plain ? unit : given->unit;
    question.condition = key + " " + text.substr(sign, target.strict ? 1 : 2) + " " +
                         io::FormatNumber(given->number) + (shown.empty() ? "" : " " + shown);
}

} // namespace

Question
ReadQuestion(const FindOptions& options)
{
    Question question;
    ReadKey(options, question);
    ReadRange(options.between, question);
    ReadTarget(options.until, question);
    return question;
}

} // namespace ns3::hdr::cli
