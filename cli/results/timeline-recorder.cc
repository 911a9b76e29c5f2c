// SPDX-License-Identifier: GPL-2.0-only
#include "timeline-recorder.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::hdr::cli
{

namespace
{

constexpr size_t MOST_SOURCES = 6;
constexpr size_t SPAN_COUNT = 240;
constexpr size_t MOST_SWITCHES_DRAWN = 60;
constexpr size_t CLOSE_UP_SWITCHES = 13;
constexpr size_t MOST_CLOSE_UP_READINGS = 400;

constexpr double HOUR_S = 3600;
constexpr double MOST_HOURS_DRAWN = 1100; ///< A longer run is drawn by days, or by several.
constexpr double MOST_DAYS_DRAWN = 400;

/// The places in `sampled` of the path's own relays, or of all its relays if it has no such one.
std::vector<size_t>
ListCandidates(const SourcePlan& source, size_t path, const std::vector<NodeIndex>& sampled)
{
    std::vector<size_t> places;
    for (const Route& nodes : {OwnRelays(source, path), source.paths[path].nodes})
    {
        for (const NodeIndex node : places.empty() ? nodes : Route())
        {
            const auto [first, end] = std::equal_range(sampled.begin(), sampled.end(), node);
            places.insert(places.end(), end - first, first - sampled.begin());
        }
    }
    return places;
}

void
KeepEveryOther(std::vector<Reading>& readings)
{
    for (size_t i = 0; 2 * i < readings.size(); ++i)
    {
        readings[i] = readings[2 * i];
    }
    readings.resize((readings.size() + 1) / 2);
}

} // namespace

std::vector<NodeIndex>
ListSampledRelays(const Experiment& experiment)
{
    return experiment.settings.IsHdr() ? RelaysOnPaths(experiment.plan)
                                       : ListRelays(experiment.network);
}

void
TimelineRecorder::Spans::Add(size_t span, double timeS, double value, double weight)
{
    if (m_readings.empty() || span != m_span)
    {
        m_readings.push_back({timeS, value, value, value});
        m_span = span;
        m_weight = 0;
    }
    auto& [meanTimeS, mean, least, greatest] = m_readings.back();
    m_weight += weight;
    meanTimeS += (timeS - meanTimeS) * weight / m_weight;
    mean += (value - mean) * weight / m_weight;
    least = std::min(least, value);
    greatest = std::max(greatest, value);
}

void
TimelineRecorder::CloseUps::AddSample(double timeS, const std::array<double, 2>& levelsJ)
{
    if (m_current.switches.empty() || m_samples++ % m_stride != 0)
    {
        return;
    }
    for (const size_t path : {0, 1})
    {
        m_current.levels[path].push_back({timeS, levelsJ[path], levelsJ[path], levelsJ[path]});
    }
    if (m_current.levels[0].size() > MOST_CLOSE_UP_READINGS)
    {
        std::for_each(m_current.levels.begin(), m_current.levels.end(), KeepEveryOther);
        m_stride *= 2;
    }
}

void
TimelineRecorder::CloseUps::AddSwitch(double timeS, int path)
{
    auto& switches = m_current.switches;
    switches.emplace_back(timeS, path);
    if (switches.size() < CLOSE_UP_SWITCHES)
    {
        return;
    }
    // One long wait, such as a night, would crowd the other switches together.
    double longestWaitS = 0;
    for (size_t i = 1; i < switches.size(); ++i)
    {
        longestWaitS = std::max(longestWaitS, switches[i].first - switches[i - 1].first);
    }
    const double penalty =
        longestWaitS / (timeS - switches[0].first) + 1 / static_cast<double>(m_samples + 1);
    if (m_samples >= CLOSE_UP_SWITCHES && penalty < m_bestPenalty)
    {
        m_best = std::move(m_current);
        m_bestPenalty = penalty;
    }
    m_current = {};
    m_samples = 0;
    m_stride = 1;
}

TimelineRecorder::TimelineRecorder(const Experiment& experiment)
    : m_durationS(experiment.settings.durationS),
      m_warmupS(experiment.settings.warmupS),
      m_hasPaths(experiment.settings.IsHdr()),
      m_hourEndS(std::fmod(m_warmupS, HOUR_S)),
      m_lastDelivered(m_hasPaths ? experiment.plan.sources.size()
                                 : experiment.network.sources.size())
{
    const Network& network = experiment.network;
    const std::vector<bool> direct = m_hasPaths ? std::vector<bool>() : MarkDirect(network);
    const std::vector<NodeIndex> sampled = ListSampledRelays(experiment);
    for (size_t source = 0; source < m_lastDelivered.size(); ++source)
    {
        const SourcePlan plan =
            m_hasPaths ? experiment.plan.sources[source]
                       : SourcePlan{network.sources[source], {}, direct[network.sources[source]]};
        if (plan.direct)
        {
            continue;
        }
        m_counted.push_back(source);
        if (m_watched.size() < MOST_SOURCES)
        {
            Watched& watched = m_watched.emplace_back();
            watched.source = source;
            watched.timeline.name = network.names[plan.source];
            for (size_t path = 0;
                 m_hasPaths && path < (plan.paths[0].nodes == plan.paths[1].nodes ? 1 : 2);
                 ++path)
            {
                watched.candidates[path] = ListCandidates(plan, path, sampled);
            }
        }
    }
}

void
TimelineRecorder::AddSample(const Sample& sample)
{
    const size_t span =
        std::min(static_cast<size_t>(sample.timeS / m_durationS * SPAN_COUNT), SPAN_COUNT - 1);
    const double stepS = sample.timeS - m_lastTimeS;
    const auto addDeliveries = [&](Spans& spans, uint64_t packets) {
        if (stepS > 0)
        {
            spans.Add(span, sample.timeS - stepS / 2, static_cast<double>(packets) / stepS, stepS);
        }
    };
    uint64_t total = 0;
    for (const size_t source : m_counted)
    {
        total += sample.delivered[source] - m_lastDelivered[source];
    }
    addDeliveries(m_throughput, total);
    if (m_durationS >= 12 * HOUR_S && stepS > 0 && !sample.levelsJ.empty())
    {
        AddHours(sample, static_cast<double>(total));
    }
    else if (!m_hasPaths && !sample.levelsJ.empty())
    {
        AddLevels(sample, span);
    }
    for (Watched& watched : m_watched)
    {
        addDeliveries(watched.throughput,
                      sample.delivered[watched.source] - m_lastDelivered[watched.source]);
        std::array<double, 2> levelsJ = {FOREVER, FOREVER};
        for (size_t path = 0; path < 2 && !watched.candidates[path].empty(); ++path)
        {
            for (const size_t relay : watched.candidates[path])
            {
                levelsJ[path] = std::min(levelsJ[path], sample.levelsJ[relay]);
            }
            watched.levels[path].Add(span, sample.timeS, levelsJ[path]);
        }
        watched.closeUps.AddSample(sample.timeS, levelsJ);
    }
    m_lastTimeS = sample.timeS;
    m_lastDelivered = sample.delivered;
}

void
TimelineRecorder::AddHours(const Sample& sample, double packets)
{
    const double spanS =
        m_durationS <= MOST_HOURS_DRAWN * HOUR_S
            ? HOUR_S
            : 24 * HOUR_S * std::ceil(m_durationS / (24 * HOUR_S) / MOST_DAYS_DRAWN);
    const auto spanAt = [spanS](double timeS) { return static_cast<size_t>(timeS / spanS); };
    const double ratePps = packets / (sample.timeS - m_lastTimeS);
    double fromS = m_lastTimeS;
    while (m_hourEndS <= sample.timeS)
    {
        m_hourPackets += ratePps * (m_hourEndS - fromS);
        if (const double middleS = m_hourEndS - HOUR_S / 2; m_hourEndS >= HOUR_S)
        {
            m_hourly.Add(spanAt(middleS), middleS, m_hourPackets / HOUR_S);
        }
        m_hourPackets = 0;
        fromS = m_hourEndS;
        m_hourEndS += HOUR_S;
    }
    m_hourPackets += ratePps * (sample.timeS - fromS);
    AddLevels(sample, spanAt(sample.timeS));
}

void
TimelineRecorder::AddLevels(const Sample& sample, size_t span)
{
    const std::vector<double>& levelsJ = sample.levelsJ;
    const double sumJ = std::accumulate(levelsJ.begin(), levelsJ.end(), 0.0);
    m_lowest.Add(span, sample.timeS, *std::min_element(levelsJ.begin(), levelsJ.end()));
    m_mean.Add(span, sample.timeS, sumJ / static_cast<double>(levelsJ.size()));
}

void
TimelineRecorder::AddSwitch(double timeS, size_t source, uint8_t path)
{
    for (Watched& watched : m_watched)
    {
        if (watched.source != source)
        {
            continue;
        }
        SourceTimeline& timeline = watched.timeline;
        timeline.whole.switches.emplace_back(timeS, path);
        if (++timeline.switchCount > MOST_SWITCHES_DRAWN)
        {
            timeline.whole.switches.clear();
        }
        if (timeS >= m_warmupS)
        {
            watched.closeUps.AddSwitch(timeS, path);
        }
    }
}

Timeline
TimelineRecorder::Finish() const
{
    Timeline timeline{m_durationS,
                      m_warmupS,
                      m_throughput.GetReadings(),
                      {},
                      m_hourly.GetReadings(),
                      m_lowest.GetReadings(),
                      m_mean.GetReadings()};
    for (const Watched& watched : m_watched)
    {
        SourceTimeline& source = timeline.sources.emplace_back(watched.timeline);
        source.throughputPps = watched.throughput.GetReadings();
        source.whole.levels = {watched.levels[0].GetReadings(), watched.levels[1].GetReadings()};
        if (source.switchCount > MOST_SWITCHES_DRAWN)
        {
            source.closeUp = watched.closeUps.GetBest();
        }
    }
    return timeline;
}

} // namespace ns3::hdr::cli
