// SPDX-License-Identifier: GPL-2.0-only
#include "tally.h"

#include "../../planner/ceilings/yardstick.h"
#include "hdr-experiment.h"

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
SummariseSource(const SourcePlan& plan,
                const SourceTally& tally,
                double measuredS,
                double optimumPps)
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
    if (!plan.direct)
    {
        source.optimumPps = optimumPps;
    }
    if (optimumPps > 0)
    {
        source.shareOfOptimum = source.throughputPps / optimumPps;
    }
    return source;
}

/// Everything in the result that is a sum or a comparison of the sources that are not direct.
void
AddUpSources(RunResult& result)
{
    std::vector<double> rates;
    std::vector<double> shares;
    for (const SourceResult& source : result.sources)
    {
        if (source.direct)
        {
            continue;
        }
        result.offeredPps += source.offeredPps;
        result.throughputPps += source.throughputPps;
        result.optimumPps += *source.optimumPps;
        result.switches += source.switches;
        Add(result.packets, source.packets);
        rates.push_back(source.throughputPps);
        if (source.shareOfOptimum)
        {
            shares.push_back(*source.shareOfOptimum);
        }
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
    if (!shares.empty())
    {
        double logs = 0;
        for (double share : shares)
        {
            logs += std::log(share);
        }
        result.shareOfOptimum = std::exp(logs / static_cast<double>(shares.size()));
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
Tally::StartMeasuring(double timeS, const std::vector<RelayResult>& relays)
{
    m_startS = timeS;
    for (SourceTally& source : m_sources)
    {
        source.measured = {};
    }
    m_harvestedJ.clear();
    for (const RelayResult& relay : relays)
    {
        m_harvestedJ.push_back(relay.energy.harvestedJ);
    }
}

RunResult
Tally::Summarise(const Plan& plan,
                 double timeS,
                 std::vector<RelayResult> relays,
                 double packetJ) const
{
    const bool measuring = m_startS && timeS > *m_startS;
    const double measuredS = measuring ? timeS - *m_startS : FOREVER;
    std::vector<double> harvestsPps(relays.empty() ? 0 : relays.back().node + 1);
    for (size_t i = 0; measuring && i < relays.size(); ++i)
    {
        const double harvestedJ = relays[i].energy.harvestedJ - m_harvestedJ[i];
        harvestsPps[relays[i].node] = harvestedJ / measuredS / packetJ;
    }
    const Optimum optimum = MaximiseSumOfLogs(plan, harvestsPps);

    RunResult result;
    result.optimumGap = optimum.gap;
    result.relays = std::move(relays);
    DelayHistogram delays;
    for (size_t i = 0; i < m_sources.size(); ++i)
    {
        result.sources.push_back(
            SummariseSource(plan.sources[i], m_sources[i], measuredS, optimum.ratesPps[i]));
        if (!plan.sources[i].direct)
        {
            delays.Merge(m_sources[i].measured.delays);
        }
    }
    result.meanDelayS = delays.GetMeanS();
    result.p95DelayS = delays.GetQuantileS(0.95);
    AddUpSources(result);
    AddUpRelays(result, plan);
    return result;
}

} // namespace ns3::hdr
