// SPDX-License-Identifier: GPL-2.0-only
#include "light-units.h"

#include <array>
#include <cmath>
#include <set>

namespace ns3::hdr::io
{
namespace
{

using Sign = StatedUnit::Sign;

const Unit W_M2{Dimension::IRRADIANCE, 1};

bool
IsWordPart(char c)
{
    return IsLetter(c) || IsDigit(c);
}

/// A unit of light somewhere in a text.
struct Mention
{
    Unit unit;
    std::string text;
    bool afterNumber = false; ///< It belongs to a figure, or to a scale such as "0.1 MJ/m2".
};

/// Tries each run of a few words, the longest first. An underscore may stand for a stroke.
std::vector<Mention>
FindMentions(std::string_view text, bool orPower = false)
{
    constexpr size_t MOST_WORDS = 4;
    constexpr std::string_view GAPS = " \t_,;:=|()[]{}\"'#";
    std::vector<std::string_view> words;
    for (size_t at = text.find_first_not_of(GAPS); at != std::string_view::npos;
         at = text.find_first_not_of(GAPS, at + words.back().size()))
    {
        words.push_back(text.substr(at, text.find_first_of(GAPS, at) - at));
    }
    std::vector<Mention> mentions;
    for (size_t first = 0; first < words.size(); ++first)
    {
        for (size_t end = std::min(first + MOST_WORDS, words.size()); end > first; --end)
        {
            std::string run(words[first].data(), words[end - 1].data() + words[end - 1].size());
            ReplaceAll(run, "_per_", "/");
            ReplaceAll(run, "_", "/");
            if (const auto unit = FindUnitInAnyCase(run);
                orPower && run.size() > 1 ? IsLightOrPower(unit) : IsLight(unit))
            {
                const bool adjoins =
                    first > 0 && words[first].data()[-1] == ' ' &&
                    words[first - 1].data() + words[first - 1].size() + 1 == words[first].data();
                mentions.push_back({*unit,
                                    run,
                                    adjoins && ParseNumber(words[first - 1].substr(
                                                   StartsWith(words[first - 1], "x") ? 1 : 0))});
                first = end - 1;
                break;
            }
        }
    }
    return mentions;
}

/// Such as GHI, and PVGIS's G(h) and Gb(i), whose brackets hold no unit.
bool
NamesIrradiance(const Heading& heading)
{
    const std::string text = Lower(heading.text);
    return (IsOneOf(text, {"ghi", "dni", "dhi"}) && heading.unit.empty()) ||
           (IsOneOf(heading.name, {"g", "gb", "gd", "gr", "gcs"}) &&
            IsOneOf(Lower(heading.unit), {"h", "i", "n"}));
}

StatedUnit
ReadHeading(const Heading& heading)
{
    const std::string source = "its heading";
    if (NamesIrradiance(heading))
    {
        return {W_M2, "W/m2", "the custom for its name", Sign::STRONG, true};
    }
    const std::string whole =
        heading.unit.empty() && heading.text.size() > 1 ? heading.text : heading.unit;
    const auto unit = FindUnitInAnyCase(whole);
    if (IsLightOrPower(unit))
    {
        return {unit,
                whole,
                source,
                unit->dimension == Dimension::IRRADIATION ? Sign::WEAK : Sign::STRONG};
    }
    const std::vector<Mention> inUnit = FindMentions(heading.unit);
    std::vector<Mention> mentions = inUnit.empty() ? FindMentions(heading.text) : inUnit;
    const bool isScaled = !inUnit.empty() && inUnit[0].afterNumber;
    const bool isOther = !heading.unit.empty() && unit && unit->dimension != Dimension::AREA;
    if (mentions.empty() &&
        (StartsWith(heading.name, "lux") || EndsWith(heading.name, "lux") ||
         Contains(heading.name, "illuminance")) &&
        !Contains(heading.name, "flux") && heading.unit.empty())
    {
        mentions.push_back({{Dimension::ILLUMINANCE, 1}, "lux"});
    }
    if (mentions.size() == 1 && !isScaled && !isOther)
    {
        return {mentions[0].unit, mentions[0].text, source, Sign::WEAK};
    }
    return {std::nullopt,
            heading.unit.empty() && !mentions.empty() ? heading.text : heading.unit,
            source};
}

/// What shows a heading to be that of a current, a voltage or a bare count, or "".
std::string
FindForeignUnit(const std::string& heading)
{
    for (const std::string unit : {"mA", "uA", "\u00b5A", "\u03bcA", "mV", "mol"})
    {
        if (const size_t at = heading.rfind(unit);
            at != std::string::npos && !IsLetter(heading[at + unit.size()]))
        {
            return unit;
        }
    }
    const char* words = "ma ua mv amp amps ampere* milliamp* current isc ipv voc vpv vsol* volt* "
                        "ohm* kohm* adc ldr raw counts dbm fc pct percent ppfd par";
    const bool hasSymbol = HasWord(heading, "a i v") && HasWord(heading, "solar pv panel cell");
    const bool isForeign = hasSymbol || EndsWith(heading, "_V") || HasWord(heading, words);
    return isForeign && !HasWord(heading, "irr* rad* ghi") ? heading : "";
}

/// A line above or below the table that may give a unit.
struct UnitNote
{
    std::string source;
    std::string lower;
    std::vector<Mention> mentions;
    std::string bracketed;       ///< What looks like a unit at its end.
    std::optional<size_t> owner; ///< The column whose heading starts it.
};

/// Where the word stands whole in the text, or npos.
size_t
FindWord(std::string_view text, std::string_view word)
{
    for (size_t at = text.find(word); at != std::string_view::npos && !word.empty();
         at = text.find(word, at + 1))
    {
        const size_t end = at + word.size();
        if ((at == 0 || !IsWordPart(text[at - 1])) &&
            (end == text.size() || !(IsWordPart(text[end]) || text[end] == '_')))
        {
            return at;
        }
    }
    return std::string_view::npos;
}

std::vector<UnitNote>
ListUnitNotes(const Table& table)
{
    std::vector<UnitNote> notes;
    for (const auto& [line, text] : table.Notes())
    {
        UnitNote note{"line " + std::to_string(line),
                      Lower(text),
                      FindMentions(text, table.Headings().empty()), // It may be a lost header.
                      ParseHeading(text).unit,
                      {}};
        note.bracketed =
            Contains(note.bracketed, "/") || Contains(note.bracketed, "-2") ? note.bracketed : "";
        if (note.mentions.empty() && note.bracketed.empty())
        {
            continue;
        }
        const size_t start = std::find_if(text.begin(), text.end(), IsLetter) - text.begin();
        size_t longest = 0;
        for (size_t column = 0; column < table.Headings().size(); ++column)
        {
            const Heading& heading = table.Headings()[column];
            if (heading.text.size() > longest &&
                FindWord(note.lower, Lower(heading.text)) == start &&
                (NamesIrradiance(heading) || !MayHeadTime(heading)))
            {
                longest = heading.text.size();
                note.owner = column;
            }
        }
        notes.push_back(std::move(note));
    }
    return notes;
}

/// The one unit that the notes agree on. If they give several, or one that is not of light, the
/// result has a text and no unit.
StatedUnit
Agree(const std::vector<const UnitNote*>& notes, bool areOwn)
{
    StatedUnit found;
    for (const UnitNote* note : notes)
    {
        for (const Mention& mention : note->mentions)
        {
            if (!mention.afterNumber && found.text.empty())
            {
                found = {mention.unit, mention.text, note->source};
            }
            else if (!mention.afterNumber && !AreSame(*found.unit, mention.unit))
            {
                return {std::nullopt, found.text + " or " + mention.text, note->source};
            }
        }
    }
    if (found.text.empty() && areOwn && !notes.empty())
    {
        const UnitNote& note = *notes[0];
        return {std::nullopt,
                note.bracketed.empty() ? "multiples of " + note.mentions[0].text : note.bracketed,
                note.source};
    }
    return found;
}

/// A note that starts with the heading counts first, then one that holds it, then any other.
StatedUnit
ReadNotes(const std::vector<UnitNote>& notes,
          size_t column,
          const Heading& heading,
          const StatedUnit& custom)
{
    std::array<std::vector<const UnitNote*>, 3> ranks;
    bool saysUnit = false;
    for (const UnitNote& note : notes)
    {
        const bool names = heading.text.size() > 1 &&
                           FindWord(note.lower, Lower(heading.text)) != std::string::npos;
        if (note.owner.value_or(column) == column)
        {
            ranks[note.owner ? 0 : (names ? 1 : 2)].push_back(&note);
            saysUnit = saysUnit || (!note.mentions.empty() && Contains(note.lower, "unit"));
        }
    }
    for (size_t rank = 0; rank < ranks.size(); ++rank)
    {
        StatedUnit found = Agree(ranks[rank], rank == 0);
        const bool fitsCustom =
            custom.isCustom && found.unit && found.unit->dimension != Dimension::ILLUMINANCE;
        if (rank == 2 && found.unit && !saysUnit && !fitsCustom)
        {
            // It may be about anything, so it can only cast doubt.
            found = AreSame(*found.unit, W_M2) ? StatedUnit()
                                               : StatedUnit{std::nullopt, found.text, found.source};
        }
        if (!found.text.empty())
        {
            found.sign = std::max(custom.sign, found.unit && rank < 2 ? Sign::WEAK : Sign::NONE);
            return found;
        }
    }
    return custom;
}

/// TMY3 heads its illuminances with lx, but gives most in hundreds of lx. Daylight has about 110 lx
/// for 1 W/m², so the irradiance of the same light tells which.
StatedUnit
ReadTmy3Illuminance(const Table& table, size_t column, const StatedUnit& stated)
{
    const std::string& name = table.Headings()[column].name;
    const auto twin = table.FindColumn({name.substr(0, 2) + "i", "ghi"});
    double balance = 0;
    table.ForEachRow([&](const Row& row) {
        const auto lux = ParseCellNumber(row.cells[column]).value_or(CellNumber());
        const auto wm2 = ParseCellNumber(twin ? row.cells[*twin] : "").value_or(CellNumber());
        balance += lux.value > 0 && wm2.value > 0 ? lux.value - 10 * wm2.value : 0;
    });
    const std::string source = "its ratio to " + (twin ? DescribeColumns(table, {*twin}) : "");
    return balance < 0 ? StatedUnit{FindUnit("hlx"), "hundreds of lx", source, stated.sign}
                       : stated;
}

} // namespace

bool
ReadingUnit::IsMissing(double value, double factor) const
{
    static const std::set<double> WHOLE = {99, 999, 6999, 7999, 9900, 9999, 99999, 999900, 999999};
    static const std::set<double> FRACTIONS = {99.9, 99.99, 999.9, 999.99, 9999.9, 9999.99};
    // A positive one counts only where it cannot be light. In EPW, so does all from 999,900 lx up.
    const bool mayBe = value < 0 || (!IsPower() && value * factor > BRIGHTEST_W_M2);
    const bool isLux = written.dimension == Dimension::ILLUMINANCE;
    return std::isnan(value) || (isLux && value * written.factor >= 999900) ||
           (mayBe && WHOLE.count(std::abs(value)) + FRACTIONS.count(std::abs(value)) > 0);
}

std::vector<StatedUnit>
FindStatedUnits(const Table& table, const std::vector<std::string>& numbers)
{
    const std::vector<UnitNote> notes = ListUnitNotes(table);
    std::vector<StatedUnit> units;
    for (size_t column = 0; column < table.ColumnCount(); ++column)
    {
        const Heading heading = HeadingOf(table, column);
        const std::string_view inCell = SplitUnit(numbers[column]).second;
        StatedUnit own = ReadHeading(heading);
        if (own.text.empty() || own.isCustom)
        {
            own = inCell.empty() ? ReadNotes(notes, column, heading, own)
                                 : ReadUnitCell(inCell, "its cells");
        }
        own = own.text.empty() ? StatedUnit{{}, FindForeignUnit(heading.text), "its heading"} : own;
        const bool isTmy3 = Contains(heading.name, "illum") &&
                            HasWord(heading.text, "gh dn dh ghillum dnillum dhillum global") &&
                            own.unit && AreSame(*own.unit, {Dimension::ILLUMINANCE, 1});
        units.push_back(isTmy3 ? ReadTmy3Illuminance(table, column, own) : own);
    }
    return units;
}

StatedUnit
ReadUnitCell(std::string_view cell, const std::string& source)
{
    const auto unit = FindUnitInAnyCase(cell);
    return IsLightOrPower(unit) ? StatedUnit{unit, std::string(cell), source, Sign::STRONG}
                                : StatedUnit{std::nullopt, std::string(cell), source};
}

ReadingUnit
SettleUnit(const StatedUnit& stated,
           const std::string& subject,
           const TraceSource& source,
           std::vector<std::string>& warnings)
{
    const TraceOptions& options = source.options;
    const std::string choices =
        "such as W/m2, uW/cm2, lux or mW, or Wh/m2 for the energy of each step";
    ReadingUnit result{stated.unit.value_or(W_M2),
                       stated.text + ", from " + stated.source,
                       false,
                       stated.isCustom};
    if (!options.unit.empty())
    {
        const auto given = FindUnit(options.unit);
        Require(IsLightOrPower(given) || (given && given->dimension == Dimension::ENERGY),
                subject + " cannot be read in " + Quote(options.unit) + "; " +
                    source.Option("unit") + " takes a unit of light, " + choices);
        if (stated.unit && !AreSame(*stated.unit, *given))
        {
            warnings.push_back(subject + " is read in " + Quote(options.unit) + ", as " +
                               source.Option("unit") + " says, and not in " + Quote(stated.text) +
                               ", as " + stated.source + " does");
        }
        result = {*given, options.unit + ", from " + source.Option("unit")};
    }
    else if (!stated.unit)
    {
        Require(stated.text.empty(),
                subject + (StartsWith(stated.source, "line") ? " may be in " : " is in ") +
                    Quote(stated.text) + " by " + stated.source + "; choose another " +
                    source.Option("column") + ", or set " + source.Option("unit") +
                    " to a unit of light, " + choices);
        warnings.push_back(subject + " has no unit, and was read as W/m2; set " +
                           source.Option("unit"));
        result = {W_M2, "none given, so taken as W/m2", true, true};
    }
    if (result.unit.dimension == Dimension::ILLUMINANCE)
    {
        Require(options.luxPerWm2.value_or(0) > 0,
                subject + " is in lux, whose power depends on the lamp; set " +
                    source.Option("lux_per_w_m2") +
                    " (about 120 for daylight, and 300 for white LEDs)");
        result.unit = {Dimension::IRRADIANCE, result.unit.factor / *options.luxPerWm2};
        result.description += ", at " + FormatNumber(*options.luxPerWm2) + " lux for 1 W/m2";
    }
    result.description += result.IsEnergy() ? ", as the energy of each step" : "";
    return result;
}

} // namespace ns3::hdr::io
