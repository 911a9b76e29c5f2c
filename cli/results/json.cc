// SPDX-License-Identifier: GPL-2.0-only
#include "json.h"

#include "contrib/hdr/base/text.h"
#include "distribution.h"
#include "grid.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{

namespace
{

Json
Number(double value)
{
    const bool whole = value == std::round(value) && std::abs(value) < 1e15;
    return whole ? Json(static_cast<int64_t>(value)) : Json(value);
}

void
AddFigures(Json& object, const std::vector<FigureName>& names, const Figures& figures)
{
    for (const FigureName& name : names)
    {
        if (const std::optional<double> value = FindFigure(figures, name.key))
        {
            object[name.key] = name.unit == YES_OR_NO ? Json(*value == 1) : Number(*value);
        }
    }
}

void
AddEstimates(Json& object, const std::vector<FigureName>& names, const Estimates& estimates)
{
    for (const FigureName& name : names)
    {
        const std::optional<Estimate> estimate = FindEstimate(estimates, name.key);
        if (estimate && name.unit == YES_OR_NO)
        {
            object[name.key] = estimate->mean == 1;
            continue;
        }
        AddEstimate(object, name.key, estimate);
    }
}

Figures
ReadFigures(const Json& object)
{
    Figures figures;
    for (const auto& [key, value] : object.items())
    {
        if (value.is_number() && key != "format")
        {
            figures[key] = value.get<double>();
        }
        else if (value.is_boolean())
        {
            figures[key] = value.get<bool>() ? 1 : 0;
        }
    }
    return figures;
}

Json
Describe(const RunFigures& run, bool brief)
{
    Json json = {{"format", RESULT_FORMAT}};
    AddFigures(json, TotalFigureNames(), run.totals);
    json["doubts"] = Json::array();
    for (const NamedDoubt& doubt : run.doubts)
    {
        json["doubts"].push_back({{"kind", doubt.kind}, {"text", doubt.text}});
    }
    json["notes"] = run.notes;
    json["note_kinds"] = run.noteKinds;
    json["sources"] = Json::array();
    for (const SourceFigures& source : run.sources)
    {
        Json object = {{"name", source.name}, {"direct", source.direct}};
        AddFigures(object, SourceFigureNames(), source.figures);
        for (size_t i = 0; !brief && i < source.paths.size(); ++i)
        {
            const PathFigures& path = source.paths[i];
            object["paths"].push_back(
                {{"nodes", path.nodes}, {"throughput_pps", Number(path.throughputPps)}});
        }
        json["sources"].push_back(std::move(object));
    }
    for (const auto& [relay, sensor] : run.sensors)
    {
        json["sensors"].push_back({{"relay", relay}, {"sensor", sensor}});
    }
    for (const LinkFigures& link : run.links)
    {
        json["links"].push_back(
            {{"from", link.from}, {"to", link.to}, {"data_pps", Number(link.dataPps)}});
    }
    if (brief)
    {
        json["paths_digest"] = run.pathsDigest;
    }
    else if (run.totals.count("replans") > 0)
    {
        json["replan_times_s"] = run.replanTimesS;
    }
    json["relays"] = Json::array(); // Last, since Results::Read cuts it off.
    for (const RelayFigures& relay : run.relays)
    {
        Json object = {{"name", relay.name}, {"on_path", relay.onPath}};
        AddFigures(object, RelayFigureNames(), relay.figures);
        json["relays"].push_back(std::move(object));
    }
    return json;
}

} // namespace

void
AddEstimate(Json& object, const std::string& key, const std::optional<Estimate>& estimate)
{
    if (estimate)
    {
        object[key] = Number(estimate->mean);
    }
    if (estimate && estimate->margin)
    {
        object[key + MARGIN_SUFFIX] = Number(*estimate->margin);
    }
}

Json
DescribeDoubts(const DoubtCounts& doubts)
{
    Json list = Json::array();
    for (const auto& [kind, count] : doubts)
    {
        list.push_back({{"kind", kind}, {"text", count.first.text}, {"replications", count.runs}});
    }
    return list;
}

std::string
Dump(const Json& json, int indent)
{
    return json.dump(indent, ' ', false, Json::error_handler_t::replace) + (indent < 0 ? "" : "\n");
}

std::string
ToJson(const RunFigures& run)
{
    return Dump(Describe(run, false));
}

std::string
ToBriefJson(const RunFigures& run)
{
    return Dump(Describe(run, true), -1);
}

std::string
ToJson(const Comparison& comparison)
{
    const auto [noun, plural] = NameValues(comparison.key);
    Json json = {{"format", RESULT_FORMAT},
                 {plural, Json::array()},
                 {"differences", Json::array()}};
    if (NAMED_AXES.count(comparison.key) == 0)
    {
        json["key"] = comparison.key;
    }
    for (const auto& [value, summary] : comparison.values)
    {
        Json row = {{noun, value}, {"replications", summary.replications}};
        AddEstimates(row, TotalFigureNames(), summary.totals);
        if (const Distribution ratios = Distribute(summary, "delivery_ratio"); !ratios.empty())
        {
            row["worst_source"] = ratios.front().name;
        }
        row["doubts"] = DescribeDoubts(summary.doubts);
        row["sources"] = Json::array();
        for (const SourceSummary& source : summary.sources)
        {
            Json object = {{"name", source.name}, {"direct", source.direct}};
            AddEstimates(object, SourceFigureNames(), source.estimates);
            row["sources"].push_back(std::move(object));
        }
        json[plural].push_back(std::move(row));
    }
    for (const Ranking::Place& place : comparison.ranking.places)
    {
        json["ranking"].push_back(place.strategy);
    }
    for (const auto& [value, other, contrast] : comparison.pairs)
    {
        Json object = {{noun, value}, {"minus", other}};
        AddEstimate(object, "throughput_pps", FindEstimate(contrast.differences, "throughput_pps"));
        AddEstimate(object, "throughput_gain", contrast.gain);
        AddEstimate(object, "fairness", FindEstimate(contrast.differences, "fairness"));
        if (contrast.ofPaths)
        {
            object["same_paths"] = contrast.samePaths;
            AddEstimate(object,
                        "throughput_gain_where_paths_differ",
                        contrast.gainWherePathsDiffer);
        }
        for (const auto& [key, difference] : contrast.differences)
        {
            AddEstimate(object, key, difference); // Those above keep their places.
        }
        json["differences"].push_back(std::move(object));
    }
    return Dump(json);
}

RunFigures
ParseRunFigures(const std::string& json)
try
{
    const Json root = Json::parse(json);
    RunFigures run;
    run.totals = ReadFigures(root);
    for (const Json& doubt : root.value("doubts", Json::array()))
    {
        run.doubts.push_back({doubt.at("kind"), doubt.at("text")});
    }
    // hdr 0.1 recorded no doubts, but this much shows in its figures.
    if (!root.contains("settled") && root.value("share_of_optimum", 0.0) > 1.03)
    {
        run.doubts.push_back({"unsettled",
                              "The sources got more than the harvest pays for, so the stores were "
                              "still draining. For a steady state, set duration = \"auto\"."});
    }
    run.notes = root.value("notes", std::vector<std::string>());
    run.noteKinds = root.value("note_kinds", std::vector<std::string>());
    // Before hdr 0.4 a note had no kind, and only its first letters tell it from others.
    for (size_t i = run.noteKinds.size(); i < run.notes.size(); ++i)
    {
        std::string& kind = run.noteKinds.emplace_back();
        std::copy_if(run.notes[i].begin(),
                     run.notes[i].end(),
                     std::back_inserter(kind),
                     io::IsLetter);
        kind.resize(std::min<size_t>(kind.size(), 12));
    }
    run.replanTimesS = root.value("replan_times_s", std::vector<double>());
    run.pathsDigest = root.value("paths_digest", "");
    for (const Json& object : root.value("sensors", Json::array()))
    {
        run.sensors.emplace_back(object.at("relay"), object.at("sensor"));
    }
    for (const Json& object : root.at("sources"))
    {
        SourceFigures source{object.at("name"), object.at("direct"), ReadFigures(object), {}};
        for (const Json& path : object.value("paths", Json::array()))
        {
            source.paths.push_back({path.at("nodes"), path.at("throughput_pps")});
        }
        run.sources.push_back(std::move(source));
    }
    for (const Json& object : root.value("relays", Json::array()))
    {
        run.relays.push_back({object.at("name"), object.at("on_path"), ReadFigures(object)});
    }
    for (const Json& object : root.value("links", Json::array()))
    {
        run.links.push_back({object.at("from"), object.at("to"), object.at("data_pps")});
    }
    return run;
}

catch (const Json::exception& error)
{
    throw InputError(std::string("not a result of hdr: ") + error.what());
}

} // namespace ns3::hdr::cli
