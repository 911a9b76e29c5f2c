// SPDX-License-Identifier: GPL-2.0-only
#include "results.h"

#include "cli/support/progress.h"
#include "cli/support/text.h"
#include "contrib/hdr/base/unserved.h"
#include "json.h"
#include "statistics.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::cli
{

namespace
{

/// The figures that a Contrast subtracts. Those after the first few need a demand.
constexpr size_t ALWAYS_PAIRED = 4;
const std::vector<std::string> PAIRED_FIGURES = [] {
    std::vector<std::string> keys = {"throughput_pps",
                                     "fairness",
                                     "hourly_mean_pps",
                                     "worst_hour_pps"};
    io::Append(keys, DEMAND_FIGURES);
    return keys;
}();

std::vector<std::optional<double>>
ListPairedFigures(const Figures& totals)
{
    std::vector<std::optional<double>> values(
        totals.count("delivery_ratio") > 0 ? PAIRED_FIGURES.size() : ALWAYS_PAIRED);
    for (size_t i = 0; i < values.size(); ++i)
    {
        values[i] = FindFigure(totals, PAIRED_FIGURES[i]);
    }
    return values;
}

/// The means of a set of figures.
class FigureEstimator
{
  public:
    void Add(const Figures& figures)
    {
        for (const auto& [key, value] : figures)
        {
            m_means[key].Add(value);
        }
    }

    /// Of the figures that came this many times.
    Estimates Get(size_t count) const
    {
        Estimates estimates;
        for (const auto& [key, mean] : m_means)
        {
            if (mean.GetCount() == count)
            {
                estimates[key] = *mean.Get();
            }
        }
        return estimates;
    }

  private:
    std::map<std::string, MeanEstimator> m_means;
};

bool
IsUnserved(const SourceFigures& source, const RunFigures& run)
{
    const double totalPps = FindFigure(run.totals, "throughput_pps").value_or(0);
    return !source.direct &&
           hdr::IsUnserved(FindFigure(source.figures, "throughput_pps").value_or(0),
                           FindFigure(source.figures, "attainable_pps"),
                           totalPps / static_cast<double>(run.sources.size()));
}

/// The run's share of the limit, without the sources that deliver nothing, which would make it 0.
std::optional<double>
FindServedShare(const RunFigures& run)
{
    MeanEstimator logs;
    for (const SourceFigures& source : run.sources)
    {
        if (const auto share = FindFigure(source.figures, "share_of_limit");
            share > 0 && !IsUnserved(source, run))
        {
            logs.Add(std::log(*share));
        }
    }
    return logs.Get() ? std::exp(logs.Get()->mean) : FindFigure(run.totals, "share_of_limit");
}

} // namespace

Results::Results(const std::filesystem::path& folder, const Manifest& manifest)
    : m_manifest(manifest),
      m_log(folder)
{
    const std::optional<size_t> protocols = GetGrid().FindAxis(PROTOCOL_KEY);
    bool allHavePaths = true;
    ProgressBar progress;
    for (size_t run = 0; run < manifest.grid.CountRuns(); ++run)
    {
        progress.Show(run, manifest.grid.CountRuns(), "reading the runs");
        const std::optional<RunFigures> figures = Read(run);
        if (!figures)
        {
            m_missing.push_back(run);
            m_outlines.emplace_back();
            continue;
        }
        const std::vector<NamedDoubt>& doubts = figures->doubts;
        m_outlines.push_back(
            {ListPairedFigures(figures->totals),
             FindServedShare(*figures),
             HashPaths(run, *figures),
             std::any_of(doubts.begin(), doubts.end(), std::mem_fn(&NamedDoubt::IsGrave)),
             static_cast<double>(
                 std::count_if(figures->sources.begin(),
                               figures->sources.end(),
                               [&](const auto& source) { return IsUnserved(source, *figures); })),
             cli::HasPaths(figures->totals)});
        CountDoubts(m_doubts, run, doubts);
        m_hasLimit |= m_outlines.back().shareOfLimit.has_value();
        m_hasDemand |= figures->totals.count("delivery_ratio") > 0;
        m_hasDips |= HasDip(figures->totals);
        const size_t protocol =
            protocols ? GetGrid().IndexAt(GetGrid().PointOf(run), *protocols) : 0;
        for (size_t i = 0; i < figures->notes.size(); ++i)
        {
            CountDoubts(
                m_notes,
                run,
                {{figures->noteKinds.at(i) + " " + std::to_string(protocol), figures->notes[i]}});
        }
        m_ceiling = allHavePaths ? &ChooseCeiling(figures->totals) : m_ceiling;
        allHavePaths = m_ceiling->ofPaths;
    }
}

std::optional<size_t>
Results::HashPaths(size_t run, const RunFigures& figures) const
{
    std::string digest = figures.pathsDigest;
    // hdr 0.1 recorded only the paths of the first point's first replication.
    const std::optional<size_t> axis = GetGrid().FindStrategyAxis();
    if (digest.empty() && cli::HasPaths(figures.totals) && axis && !m_manifest.networkVaries)
    {
        digest =
            DigestPaths(m_manifest.plans.at(GetGrid().IndexAt(GetGrid().PointOf(run), *axis)).plan);
    }
    return digest.empty() ? std::nullopt : std::optional(std::hash<std::string>()(digest));
}

bool
Results::IsInDoubt(size_t point) const
{
    const Outline* first = &m_outlines[point * GetGrid().replications];
    return std::any_of(first, first + GetGrid().replications, std::mem_fn(&Outline::inDoubt));
}

bool
Results::HasPaths(size_t point) const
{
    const Outline* first = &m_outlines[point * GetGrid().replications];
    return std::any_of(first, first + GetGrid().replications, std::mem_fn(&Outline::hasPaths));
}

std::optional<RunFigures>
Results::Read(size_t run, bool withRelays) const
{
    const std::optional<RunOutcome> outcome = m_log.Read(m_manifest.KeyOf(run));
    if (!outcome || !outcome->succeeded)
    {
        return std::nullopt;
    }
    const std::string& text = outcome->text;
    const size_t end = withRelays ? std::string::npos : text.find(R"(,"relays":[)");
    return ParseRunFigures(end == std::string::npos ? text : text.substr(0, end) + '}');
}

std::optional<std::string>
Results::FindFailure(size_t run) const
{
    const std::optional<RunOutcome> outcome = m_log.Read(m_manifest.KeyOf(run));
    return outcome && !outcome->succeeded ? std::optional(outcome->text) : std::nullopt;
}

Summary
Results::Summarize(size_t point, uint64_t most) const
{
    const uint64_t replications = GetGrid().replications;
    Summary summary;
    FigureEstimator totals;
    std::map<std::pair<std::string, bool>, FigureEstimator> sources;
    std::vector<SourceFigures> lastSources;
    std::map<std::pair<std::string, std::string>, double> linkSumsPps;
    for (size_t run = point * replications;
         run < point * replications + std::min(replications, most);
         ++run)
    {
        if (std::optional<RunFigures> figures = Read(run))
        {
            ++summary.replications;
            totals.Add(figures->totals);
            CountDoubts(summary.doubts, run, figures->doubts);
            for (const auto& [from, to, dataPps] : figures->links)
            {
                linkSumsPps[{from, to}] += dataPps;
            }
            lastSources = std::move(figures->sources);
            for (const SourceFigures& source : lastSources)
            {
                sources[{source.name, source.direct}].Add(source.figures);
            }
        }
    }
    summary.totals = totals.Get(summary.replications);
    for (const auto& [ends, sumPps] : linkSumsPps)
    {
        summary.links.push_back(
            {ends.first, ends.second, sumPps / static_cast<double>(summary.replications)});
    }
    for (const SourceFigures& source : lastSources)
    {
        Estimates estimates = sources[{source.name, source.direct}].Get(summary.replications);
        if (estimates.empty()) // The networks differ, and a name that recurs does so by chance.
        {
            summary.sources.clear();
            break;
        }
        summary.sources.push_back({source.name, source.direct, std::move(estimates)});
    }
    return summary;
}

std::optional<Estimate>
Results::EstimateFigure(size_t point, const std::string& key) const
{
    const size_t figure =
        std::find(PAIRED_FIGURES.begin(), PAIRED_FIGURES.end(), key) - PAIRED_FIGURES.begin();
    const uint64_t replications = GetGrid().replications;
    MeanEstimator mean;
    for (size_t run = point * replications; run < (point + 1) * replications; ++run)
    {
        if (const std::optional<double> value = m_outlines[run].Get(figure))
        {
            mean.Add(*value);
        }
    }
    return mean.Get();
}

Contrast
Results::Subtract(size_t point, size_t otherPoint) const
{
    const uint64_t replications = GetGrid().replications;
    const auto pairUp = [&](size_t figure, bool wherePathsDiffer) {
        Pairs pairs;
        for (size_t replication = 0; replication < replications; ++replication)
        {
            const Outline& run = m_outlines[point * replications + replication];
            const Outline& other = m_outlines[otherPoint * replications + replication];
            const bool samePaths = run.pathsHash && run.pathsHash == other.pathsHash;
            if (run.Get(figure) && other.Get(figure) && !(wherePathsDiffer && samePaths))
            {
                pairs.emplace_back(*run.Get(figure), *other.Get(figure));
            }
        }
        return pairs;
    };
    const Pairs throughputs = pairUp(0, false);
    const Pairs wherePathsDiffer = pairUp(0, true);
    Estimates differences;
    for (size_t figure = 0; figure < PAIRED_FIGURES.size(); ++figure)
    {
        // A mean over only the replications that have the figure would be biased.
        if (const Pairs pairs = pairUp(figure, false);
            !pairs.empty() && pairs.size() == throughputs.size())
        {
            differences[PAIRED_FIGURES[figure]] = *EstimateDifference(pairs);
        }
    }
    return {differences,
            EstimateGain(throughputs),
            throughputs.size(),
            throughputs.size() - wherePathsDiffer.size(),
            EstimateDifference(wherePathsDiffer),
            EstimateGain(wherePathsDiffer),
            HasPaths(point) && HasPaths(otherPoint)};
}

Ranking
Results::Rank() const
{
    const Grid& grid = GetGrid();
    const size_t axis = grid.FindStrategyAxis().value();
    const std::vector<std::string>& names = grid.axes[axis].values;
    std::vector<MeanEstimator> means(names.size());
    std::vector<double> unserved(names.size());
    Ranking ranking;
    for (size_t point = 0; point < grid.CountPoints(); ++point)
    {
        const auto outline = [&](size_t strategy, size_t replication) -> const Outline& {
            return m_outlines[grid.Move(point, axis, strategy) * grid.replications + replication];
        };
        bool sound = grid.IndexAt(point, axis) == 0;
        for (size_t i = 0; sound && i < names.size() * grid.replications; ++i)
        {
            const Outline& run = outline(i % names.size(), i / names.size());
            sound = run.hasPaths && run.shareOfLimit && !run.inDoubt;
        }
        for (size_t i = 0; sound && i < names.size() * grid.replications; ++i)
        {
            const Outline& run = outline(i % names.size(), i / names.size());
            means[i % names.size()].Add(*run.shareOfLimit);
            unserved[i % names.size()] += run.unserved;
        }
        ranking.settings += sound ? 1 : 0;
    }
    for (size_t i = 0; ranking.settings > 0 && i < names.size(); ++i)
    {
        // The spread between settings is no sampling error.
        const Estimate mean = *means[i].Get();
        ranking.places.push_back({names[i],
                                  ranking.settings == 1 ? mean : Estimate{mean.mean, std::nullopt},
                                  unserved[i] / static_cast<double>(means[i].GetCount())});
    }
    std::stable_sort(ranking.places.begin(),
                     ranking.places.end(),
                     [](const auto& a, const auto& b) {
                         return std::pair(a.unserved, -a.share.mean) <
                                std::pair(b.unserved, -b.share.mean);
                     });
    return ranking;
}

Comparison
Results::Compare() const
{
    const Grid& grid = GetGrid();
    const size_t axis = grid.FindComparedAxis().value_or(0);
    const std::vector<std::string>& names = grid.axes[axis].values;
    Comparison comparison{grid.axes[axis].key,
                          {},
                          {},
                          grid.FindStrategyAxis() == axis ? Rank() : Ranking(),
                          m_ceiling};
    for (size_t i = 0; i < names.size(); ++i)
    {
        const size_t point = grid.Move(0, axis, i);
        comparison.values.emplace_back(names[i], Summarize(point));
        for (size_t j = i + 1; j < names.size(); ++j)
        {
            comparison.pairs.push_back(
                {names[i], names[j], Subtract(point, grid.Move(0, axis, j))});
        }
    }
    return comparison;
}

} // namespace ns3::hdr::cli
