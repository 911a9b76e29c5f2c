// SPDX-License-Identifier: GPL-2.0-only
#include "tally.h"

#include "remarks.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ns3::hdr
{

namespace
{

void
Add(PacketLedger& total, const PacketLedger& part)
{
    total.offered += part.offered;
    total.delivered += part.delivered;
    total.inFlight += part.inFlight;
    for (size_t reason = 0; reason < DROP_REASON_COUNT; ++reason)
    {
        total.dropped[reason] += part.dropped[reason];
    }
}

SourceResult
SummariseSource(const SourcePlan& plan, const SourceTally& tally, double measuredS)
{
    const auto rate = [measuredS](uint64_t count) {
        return static_cast<double>(count) / measuredS;
    };
    const SourceTally::Measured& measured = tally.measured;
    SourceResult source;
    source.node = plan.source;
    source.direct = plan.direct;
    source.offeredPps = rate(measured.offered);
    source.throughputPps = rate(measured.delivered[0] + measured.delivered[1]);
    source.pathThroughputPps = {rate(measured.delivered[0]), rate(measured.delivered[1])};
    source.switches = measured.switches;
    source.packets = tally.packets;
    source.meanDelayS = measured.delays.GetMeanS();
    source.p95DelayS = measured.delays.GetQuantileS(0.95);
    return source;
}

/// Everything in the result that is a sum or a comparison of the sources that are not direct.
void
AddUpSources(RunResult& result)
{
    std::vector<double> rates;
    for (const SourceResult& source : result.sources)
    {
        if (source.direct)
        {
            continue;
        }
        result.offeredPps += source.offeredPps;
        result.throughputPps += source.throughputPps;
        result.switches += source.switches;
        Add(result.packets, source.packets);
        rates.push_back(source.throughputPps);
    }
    if (result.throughputPps > 0)
    {
        const auto [least, greatest] = std::minmax_element(rates.begin(), rates.end());
        result.fairness = *least / *greatest;
        double squares = 0;
        for (double rate : rates)
        {
            squares += rate * rate;
        }
        result.jainIndex = std::min(std::pow(result.throughputPps, 2) /
                                        (static_cast<double>(rates.size()) * squares),
                                    1.0);
    }
}

// A ratio is kept to 1, which packets that were under way when the warm-up ended could pass.
void
AddDeliveryRatios(RunResult& result, const std::vector<Readings>& readings)
{
    const double measuredS = result.durationS - result.warmupS;
    double arrivedPps = 0;
    for (size_t i = 0; measuredS > 0 && i < readings.size(); ++i)
    {
        if (readings[i].ratePps == 0)
        {
            continue;
        }
        SourceResult& source = result.sources[i];
        const double duePps =
            (readings[i].Count(result.durationS) - readings[i].Count(result.warmupS)) / measuredS;
        source.duePps = duePps;
        if (duePps > 0)
        {
            source.deliveryRatio = std::min(source.throughputPps / duePps, 1.0);
        }
        if (!source.direct)
        {
            result.duePps = result.duePps.value_or(0) + duePps;
            arrivedPps += std::min(source.throughputPps, duePps);
        }
        if (!source.direct && duePps > 0)
        {
            result.deliveryRatio = arrivedPps / *result.duePps;
            result.worstDeliveryRatio =
                std::min(*source.deliveryRatio, result.worstDeliveryRatio.value_or(1));
        }
    }
}

void
AddUpRelays(RunResult& result, const Plan& plan)
{
    const std::vector<NodeIndex> onPaths = RelaysOnPaths(plan);
    double consumedJ = 0;
    for (const RelayResult& relay : result.relays)
    {
        consumedJ += relay.energy.ConsumedJ();
        if (!std::binary_search(onPaths.begin(), onPaths.end(), relay.node))
        {
            continue;
        }
        result.timeOffS += relay.timeOffS / static_cast<double>(onPaths.size());
        if (relay.firstDepletionS)
        {
            result.firstDepletionS =
                std::min(*relay.firstDepletionS, result.firstDepletionS.value_or(FOREVER));
        }
    }
    if (result.packets.delivered > 0)
    {
        result.energyPerPacketJ = consumedJ / static_cast<double>(result.packets.delivered);
    }
}

} // namespace

void
DelayHistogram::Add(double delayS)
{
    // The exponent and the first ten bits of the mantissa: 1024 bins for each doubling.
    uint64_t bits = 0;
    std::memcpy(&bits, &delayS, sizeof bits);
    Bin& bin = m_bins[bits >> 42];
    ++bin.count;
    bin.greatestS = std::max(bin.greatestS, delayS);
    ++m_count;
    m_sumS += delayS;
}

void
DelayHistogram::Merge(const DelayHistogram& other)
{
    for (const auto& [key, bin] : other.m_bins)
    {
        m_bins[key].count += bin.count;
        m_bins[key].greatestS = std::max(m_bins[key].greatestS, bin.greatestS);
    }
    m_count += other.m_count;
    m_sumS += other.m_sumS;
}

std::optional<double>
DelayHistogram::GetMeanS() const
{
    return m_count > 0 ? std::optional(m_sumS / static_cast<double>(m_count)) : std::nullopt;
}

std::optional<double>
DelayHistogram::GetQuantileS(double share) const
{
    uint64_t below = 0;
    for (const auto& [key, bin] : m_bins)
    {
        below += bin.count;
        if (static_cast<double>(below) >= share * static_cast<double>(m_count))
        {
            return bin.greatestS;
        }
    }
    return std::nullopt;
}

Tally::Tally(size_t sourceCount)
    : m_sources(sourceCount)
{
}

void
Tally::StartMeasuring(double timeS,
                      std::vector<RelayBooks> relays,
                      std::vector<Restraint> restraints)
{
    m_startS = timeS;
    m_worstHour = WorstHour(timeS);
    for (SourceTally& source : m_sources)
    {
        source.measured = {};
    }
    m_relaysAtStart = std::move(relays);
    m_restraintsAtStart = std::move(restraints);
}

Sample
Tally::TakeSample(double timeS, const SinkView& view) const
{
    Sample sample;
    sample.timeS = timeS;
    for (size_t source = 0; source < view.sources.size(); ++source)
    {
        sample.ratesPps.push_back(view.sources[source].ratePps);
        sample.activePath.push_back(view.sources[source].active);
        sample.delivered.push_back(m_sources[source].packets.delivered);
    }
    return sample;
}

RunResult
Tally::Summarise(const RunFacts& run,
                 double timeS,
                 const std::vector<RelayBooks>& relays,
                 std::vector<Restraint> restraints) const
{
    RunResult result;
    result.durationS = timeS;
    result.warmupS = m_startS.value_or(timeS);
    const double measuredS = timeS - result.warmupS;
    DelayHistogram delays;
    for (size_t i = 0; i < m_sources.size(); ++i)
    {
        const SourcePlan& plan = run.plan.sources[i];
        result.sources.push_back(
            SummariseSource(plan, m_sources[i], measuredS > 0 ? measuredS : FOREVER));
        if (!plan.direct)
        {
            delays.Merge(m_sources[i].measured.delays);
        }
    }
    result.meanDelayS = delays.GetMeanS();
    result.p95DelayS = delays.GetQuantileS(0.95);
    for (const RelayBooks& relay : relays)
    {
        result.relays.push_back(relay.result);
    }
    AddUpSources(result);
    AddDeliveryRatios(result, run.readings);
    AddUpRelays(result, run.plan);
    if (m_worstHour.Get())
    {
        result.worstHourPps = m_worstHour.Get()->packets / WorstHour::HOUR_S;
        result.hourlyMeanPps = m_worstHour.GetGeometricMean() / WorstHour::HOUR_S;
    }
    for (const PlanChange& change : run.planChanges)
    {
        result.replanTimesS.push_back(change.timeS);
    }
    if (run.plan.adaptive)
    {
        result.finalPlan = run.plan;
    }

    const Measurement measured =
        Measure(run.network.names.size(), m_relaysAtStart, relays, result.warmupS, timeS);
    const std::vector<PlanSpan> spans = SplitByPlan(run, measured, m_relaysAtStart, relays);
    const Yardsticks yardsticks = AddCeilings(result, run, measured, spans);
    for (size_t i = 0; i < m_restraintsAtStart.size(); ++i)
    {
        for (auto count : {&Restraint::sent,
                           &Restraint::atMaxRate,
                           &Restraint::atCeiling,
                           &Restraint::throttled,
                           &Restraint::coarsely,
                           &Restraint::idly})
        {
            restraints[i].*count -= m_restraintsAtStart[i].*count;
        }
    }
    const std::vector<RelayFlows>& flows = measured.relays;
    const std::optional<WorstHour::Hour>& worst = m_worstHour.Get();
    const Evidence evidence{run, result, flows, spans, yardsticks, restraints, worst};
    result.doubts = FindDoubts(evidence);
    result.settled = result.doubts.empty() || result.doubts[0].kind != Doubt::Kind::UNSETTLED;
    result.notes = WriteNotes(evidence);
    return result;
}

} // namespace ns3::hdr
