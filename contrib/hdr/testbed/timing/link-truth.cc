// SPDX-License-Identifier: GPL-2.0-only
#include "link-truth.h"

#include "../../base/split-mix.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

namespace
{

/// The value of a repeating trace at a time, and a later time until which it holds.
std::pair<double, double>
ReadRepeating(const Trace& trace, double timeS)
{
    const double repeats = std::floor(timeS / trace.endS);
    const double cycleS = repeats * trace.endS;
    const auto next = std::partition_point(trace.startsS.begin() + 1,
                                           trace.startsS.end(),
                                           [&](double startS) { return cycleS + startS <= timeS; });
    const double untilS = next == trace.startsS.end() ? (repeats + 1) * trace.endS : cycleS + *next;
    return {trace.values[next - trace.startsS.begin() - 1],
            trace.values.size() == 1 ? FOREVER : std::max(untilS, std::nextafter(timeS, FOREVER))};
}

} // namespace

double
LinkCourse::DrawUniform()
{
    return ToUniform(SplitMix(m_random += SPLIT_MIX_STEP));
}

void
LinkCourse::Advance(double timeS)
{
    while (m_flipS <= timeS)
    {
        m_inSpell = !m_inSpell;
        m_flipS -= (m_inSpell ? m_meanSpellS : m_meanGapS) * std::log(1 - DrawUniform());
    }
    bool down = m_inSpell;
    m_untilS = m_flipS;
    for (const auto& [startS, endS] : m_faultsS)
    {
        down = down || (startS <= timeS && timeS < endS);
        m_untilS = std::min(m_untilS, timeS < startS ? startS : timeS < endS ? endS : FOREVER);
    }
    const auto read = [&](const Trace* trace, double usual) {
        const auto [ratio, untilS] =
            trace ? ReadRepeating(*trace, timeS) : std::pair(usual, FOREVER);
        m_untilS = std::min(m_untilS, untilS);
        return ratio;
    };
    m_now = down ? DeliveryRatios{0, 0}
                 : DeliveryRatios{read(m_there, m_usual.aToB), read(m_back, m_usual.bToA)};
}

LinkTruth::LinkTruth(const Network& network,
                     const std::vector<Fault>& faults,
                     const OutageSettings& outages,
                     uint32_t seed,
                     uint64_t run)
    : m_replay(network.replay),
      m_outages(outages),
      m_seed(seed),
      m_run(run)
{
    for (const Fault& fault : faults)
    {
        for (size_t i = 0, count = Covers(fault, network) ? network.links.size() : 0; i < count;
             ++i)
        {
            const auto [a, b] = network.links[i];
            const NodeIndex other = a == fault.node ? b : a;
            if ((a == fault.node || b == fault.node) && fault.peer.value_or(other) == other)
            {
                m_faultsS[std::minmax(a, b)].emplace_back(fault.startS, fault.endS);
            }
        }
    }
    for (auto& [link, faultsS] : m_faultsS)
    {
        std::sort(faultsS.begin(), faultsS.end());
    }
}

bool
LinkTruth::Covers(const Fault& fault, const Network& network)
{
    return fault.peer || IsSink(network, fault.node) ||
           std::count(network.mains.begin(), network.mains.end(), fault.node) > 0;
}

const Trace*
LinkTruth::FindTrace(NodeIndex from, NodeIndex to) const
{
    return m_replay && m_replay->count({from, to}) > 0 ? &m_replay->at({from, to}) : nullptr;
}

std::optional<LinkCourse>
LinkTruth::Follow(NodeIndex from, NodeIndex to, DeliveryRatios usual) const
{
    const std::pair<NodeIndex, NodeIndex> link = std::minmax(from, to);
    LinkCourse course;
    course.m_usual = usual;
    course.m_there = FindTrace(from, to);
    course.m_back = FindTrace(to, from);
    if (const auto faults = m_faultsS.find(link); faults != m_faultsS.end())
    {
        course.m_faultsS = faults->second;
    }
    const double share = m_outages.share.value_or(0);
    if (share > 0)
    {
        for (uint64_t part : {uint64_t{m_seed}, m_run, uint64_t{link.first}, uint64_t{link.second}})
        {
            course.m_random = SplitMix(course.m_random + (part + 1) * SPLIT_MIX_STEP);
        }
        course.m_meanSpellS = m_outages.GetLengthS();
        course.m_meanGapS = course.m_meanSpellS * (1 - share) / share;
        // The first flip, at time 0, leaves it down with the chance `share`.
        course.m_inSpell = share == 1 || course.DrawUniform() >= share;
        course.m_flipS = share == 1 ? FOREVER : 0;
    }
    const bool changes = share > 0 || course.m_there || course.m_back || !course.m_faultsS.empty();
    return changes ? std::optional(course) : std::nullopt;
}

// A random outage never counts, so that no link's spells need be drawn.
LinkTruth::Best
LinkTruth::FindBest(double fromS, double untilS) const
{
    Best best{{}, m_outages.share > 0};
    static const LinkTraces NONE;
    for (const auto& [link, trace] : m_replay ? *m_replay : NONE)
    {
        auto [ratio, timeS] = ReadRepeating(trace, fromS);
        while (timeS < std::min(untilS, fromS + trace.endS))
        {
            const auto [next, nextS] = ReadRepeating(trace, timeS);
            best.loose = best.loose || next != ratio;
            ratio = std::max(ratio, next);
            timeS = nextS;
        }
        best.ratios[link] = ratio;
    }
    for (const auto& [link, faultsS] : m_faultsS)
    {
        double upS = fromS; // The first time from then on at which it is in order.
        bool fails = false;
        for (const auto& [startS, endS] : faultsS)
        {
            upS = startS <= upS ? std::max(upS, endS) : upS;
            fails = fails || (startS < untilS && endS > fromS);
        }
        if (fails && upS >= untilS)
        {
            best.ratios[link] = best.ratios[{link.second, link.first}] = 0;
        }
        best.loose = best.loose || (fails && upS < untilS);
    }
    return best;
}

} // namespace ns3::hdr
