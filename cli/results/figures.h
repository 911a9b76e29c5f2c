// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_FIGURES_H
#define HDR_CLI_FIGURES_H

#include "cli/scenario/plan-scenario.h"

#include "ns3/hdr-experiment.h"

#include <map>

namespace ns3::hdr::cli
{

// A result as named numbers. Tables, JSON, CSV files and statistics all work from these, so a
// figure has the same name everywhere, and one that is added here appears in all of them.

/// The version of the JSON results and of the files in an output folder.
constexpr int RESULT_FORMAT = 1;

struct FigureName
{
    std::string key;            ///< In JSON and CSV.
    std::string label;          ///< For people.
    std::string unit;           ///< "pkt/s", "s", "J", "%" for a share of 1, YES_OR_NO, or empty.
    std::string supersededBy{}; ///< The key of a figure that people are shown in its place.
};

/// The unit of a figure that is 1 or 0, and is written as true or false.
constexpr const char* YES_OR_NO = "?";

/// The figures of a whole run, of a source and of a relay, each in the order of output.
const std::vector<FigureName>& TotalFigureNames();
const std::vector<FigureName>& SourceFigureNames();
const std::vector<FigureName>& RelayFigureNames();

/// The figure of a whole run with this key, which must be one.
const FigureName& NameTotal(const std::string& key);

/// Those of the names that a table for people shows, the chief ones first. `has` tells whether the
/// table's results have the figure with a key.
std::vector<FigureName> ChooseShownFigures(const std::vector<FigureName>& names,
                                           const std::function<bool(const std::string&)>& has);

/// By key. A figure that is undefined, or that the engine cannot give, has no entry.
using Figures = std::map<std::string, double>;

std::optional<double> FindFigure(const Figures& figures, const std::string& key);

struct PathFigures
{
    std::vector<std::string> nodes;
    double throughputPps = 0;
};

struct SourceFigures
{
    std::string name;
    bool direct = false;
    Figures figures;
    std::vector<PathFigures> paths; ///< At the end of the run.
};

struct RelayFigures
{
    std::string name;
    bool onPath = false;
    Figures figures;
};

/// A reason to be careful with a result.
struct NamedDoubt
{
    std::string kind; ///< Such as "unsettled".
    std::string text;

    /// Whether the throughput is not that of HDR in a steady state, so that no claim may rest on
    /// it.
    bool IsGrave() const
    {
        return kind == "unsettled" || kind == "max_rate" || kind == "period" || kind == "shares";
    }
};

struct LinkFigures
{
    std::string from;
    std::string to;
    double dataPps = 0;
};

struct RunFigures
{
    Figures totals;
    std::vector<SourceFigures> sources;
    std::vector<RelayFigures> relays;
    std::vector<NamedDoubt> doubts;
    std::vector<std::pair<std::string, std::string>> sensors; ///< As ListSensors gives them.
    std::vector<std::string> notes;
    std::vector<std::string> noteKinds; ///< Of each.
    std::vector<double> replanTimesS;
    std::string pathsDigest;          ///< The same for runs on one network that had the same paths.
    std::vector<LinkFigures> links{}; ///< Those that carried data, on the packet engine.
};

RunFigures NameFigures(const Scenario& scenario,
                       const ScenarioPlan& planned,
                       const RunResult& result);

/// Stands for each source's two paths, in either order.
std::string DigestPaths(const Plan& plan);

/// Whether the run's protocol has fixed paths, and so the figures that rest on them.
bool HasPaths(const Figures& totals);

/// Whether the run's worst hour is far below its mean.
bool HasDip(const Figures& totals);

constexpr const char* LIMIT_NOTE =
    "The limit is what the network could deliver over any routes, so it is the same for every "
    "protocol and strategy. A share of it is the geometric mean over the sources.";

/// Of the ceiling that headlines and plots hold a throughput against.
struct CeilingNames
{
    const char* name;
    const char* rateKey;
    const char* shareKey;
    const char* fairnessKey;
    const char* note; ///< Explains it.
    bool ofPaths = true;
};

/// The attainable rates or, for the results of hdr 0.1, which lack them, the optimum. Without paths
/// there is only the limit.
const CeilingNames& ChooseCeiling(const Figures& totals);

std::vector<std::string> NameNodes(const Network& network, const std::vector<NodeIndex>& nodes);

/// A multiple of a unit, such as the millijoule.
struct Multiple
{
    double size = 1;
    std::string unit;
};

/// The multiple in which a value of this size reads best.
Multiple ChooseMultiple(double size, const std::string& unit);

/// Such as "12.5 ms" or "9.81 ± 0.04 pkt/s", in a multiple of the unit that suits the value.
std::string DescribeFigure(double value,
                           const std::string& unit,
                           std::optional<double> margin = std::nullopt);

/// A comma and the key for each name, to follow the first columns of a CSV header.
std::string CsvColumns(const std::vector<FigureName>& names);

/// The fields under CsvColumns. An absent figure is an empty field.
std::string CsvFields(const std::vector<FigureName>& names, const Figures& figures);

} // namespace ns3::hdr::cli

#endif
