// SPDX-License-Identifier: GPL-2.0-only
#include "tally.h"

#include "../timing/link-truth.h"
#include "comparing.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ns3::hdr
{

namespace
{

/// With fewer, the time that a link is down varies by over a quarter.
constexpr double FEW_OUTAGES = 24;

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

std::optional<double>
ForEach(uint64_t packets, double total)
{
    return packets > 0 ? std::optional(total / static_cast<double>(packets)) : std::nullopt;
}

SourceResult
SummariseSource(const SourceTally& tally, const Summary& summary)
{
    const SourceTally::Measured& measured = tally.measured;
    assert(tally.packets.delivered <= tally.packets.offered);
    SourceResult source;
    source.offeredPps = summary.ToPps(measured.offered);
    source.throughputPps = summary.ToPps(measured.delivered);
    source.switches = measured.switches;
    source.packets = tally.packets;
    source.meanDelayS = measured.delays.GetMeanS();
    source.p95DelayS = measured.delays.GetQuantileS(0.95);
    source.meanHops = ForEach(measured.delivered, static_cast<double>(measured.hops));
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
AddUpRelays(RunResult& result, const std::vector<NodeIndex>& inUse)
{
    double consumedJ = 0;
    for (const RelayResult& relay : result.relays)
    {
        consumedJ += relay.energy.ConsumedJ();
        if (!std::binary_search(inUse.begin(), inUse.end(), relay.node))
        {
            continue;
        }
        result.timeOffS += relay.timeOffS / static_cast<double>(inUse.size());
        if (relay.firstDepletionS)
        {
            result.firstDepletionS =
                std::min(*relay.firstDepletionS, result.firstDepletionS.value_or(FOREVER));
        }
    }
    result.energyPerPacketJ = ForEach(result.packets.delivered, consumedJ);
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
    return ForEach(m_count, m_sumS);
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
Tally::StartMeasuring(double timeS, std::vector<RelayBooks> relays)
{
    m_startS = timeS;
    m_frames = {};
    m_worstHour = WorstHour(timeS);
    for (SourceTally& source : m_sources)
    {
        source.measured = {};
    }
    m_relaysAtStart = std::move(relays);
}

Summary
Tally::Summarise(const Setup& setup, double timeS, std::vector<RelayBooks> relays) const
{
    const Network& network = setup.network;
    Summary summary{network, setup.inUse, m_relaysAtStart, std::move(relays), m_worstHour.Get()};
    RunResult& result = summary.result;
    result.durationS = timeS;
    result.warmupS = m_startS.value_or(timeS);
    const std::vector<bool> direct = MarkDirect(network);
    SourceTally::Measured all;
    for (size_t i = 0; i < m_sources.size(); ++i)
    {
        SourceResult& source = result.sources.emplace_back(SummariseSource(m_sources[i], summary));
        source.node = network.sources[i];
        source.direct = direct[source.node];
        if (!source.direct)
        {
            all.delays.Merge(m_sources[i].measured.delays);
            all.delivered += m_sources[i].measured.delivered;
            all.hops += m_sources[i].measured.hops;
        }
    }
    result.meanDelayS = all.delays.GetMeanS();
    result.p95DelayS = all.delays.GetQuantileS(0.95);
    result.meanHops = ForEach(all.delivered, static_cast<double>(all.hops));
    result.triesPerPacket = ForEach(all.delivered, m_frames.dataTries);
    result.controlPps = summary.ToPps(1) * m_frames.control;
    for (const RelayBooks& relay : summary.after)
    {
        result.relays.push_back(relay.result);
    }
    AddUpSources(result);
    AddDeliveryRatios(result, setup.readings);
    AddUpRelays(result, setup.inUse);
    if (summary.worstHour)
    {
        result.worstHourPps = summary.worstHour->packets / WorstHour::HOUR_S;
        result.hourlyMeanPps = m_worstHour.GetGeometricMean() / WorstHour::HOUR_S;
    }
    summary.measured =
        Measure(network.names.size(), summary.before, summary.after, result.warmupS, timeS);
    for (const RelayFlows& relay : summary.measured.relays)
    {
        result.offShare +=
            relay.offShare / static_cast<double>(std::max<size_t>(result.relays.size(), 1));
    }
    summary.budget = MakeBudget(summary.measured, setup.terms);
    if (setup.links)
    {
        LinkTruth::Best best = setup.links->FindBest(result.warmupS, timeS);
        summary.budget.links.ownRatios = std::move(best.ratios);
        result.remarks.insert(result.remarks.end(), best.loose ? 1 : 0, {"loose_ceilings"});
        const double spells = setup.links->ExpectOutages(timeS - result.warmupS);
        if (spells > 0 && spells < FEW_OUTAGES)
        {
            result.remarks.push_back({"few_outages", {{"spells", spells}}});
        }
    }
    summary.limit = FindLimit(network, summary.budget);
    if (summary.limit)
    {
        result.limitPps = Sum(summary.limit->ratesPps);
        result.limitGap = summary.limit->gap;
        result.shareOfLimit = CompareWith(*summary.limit,
                                          result,
                                          &SourceResult::limitPps,
                                          &SourceResult::shareOfLimit);
    }
    return summary;
}

std::pair<double, NodeIndex>
Summary::FindEmptiest() const
{
    std::pair<double, NodeIndex> emptiest = {0, 0};
    for (NodeIndex node : inUse)
    {
        const RelayFlows& relay = measured.relays[node];
        const bool emptier = relay.spendableW > 0 && relay.offShare > emptiest.first;
        emptiest = emptier ? std::pair(relay.offShare, node) : emptiest;
    }
    return emptiest;
}

} // namespace ns3::hdr
