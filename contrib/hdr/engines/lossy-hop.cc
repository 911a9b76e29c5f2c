// SPDX-License-Identifier: GPL-2.0-only
#include "lossy-hop.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

namespace
{

/// The number of outcomes grows as the square of the tries, so more tries are drawn in parts.
constexpr uint32_t TRIES_IN_A_PART = 8;

/// Stands for the outcome of a byte that calls for a second draw. No packet takes 0 tries.
constexpr uint64_t REMAINDER = 0;

} // namespace

FrameCosts
FitToRetries(FrameCosts costs, uint32_t retries)
{
    if (retries == 0)
    {
        costs.ackTransmitJ = costs.ackReceiveJ = 0;
    }
    return costs;
}

LossyHop::LossyHop(const Arc& arc, uint32_t retries)
    : m_lossExponent(ToLossExponent(CostHop(arc, {}, retries).arrival)),
      m_frameExponent(ToLossExponent(arc.forward)),
      m_ackExponent(ToLossExponent(arc.back)),
      m_retries(retries)
{
    if (retries == 0 || arc.forward * arc.back >= 1)
    {
        return;
    }
    const uint32_t most = retries > TRIES_IN_A_PART ? TRIES_IN_A_PART : retries + 1;
    m_later = most <= retries ? std::make_unique<LossyHop>(arc, retries - most) : nullptr;
    const auto add = [this](const Crossing& outcome, double chance) {
        const double bytes = m_later && outcome.acknowledged == 0 ? 0 : std::floor(256 * chance);
        m_byByte.insert(m_byByte.end(), static_cast<size_t>(bytes), Pack(outcome));
        m_remainders.push_back((m_remainders.empty() ? 0 : m_remainders.back()) + 256 * chance -
                               bytes);
        m_outcomes.push_back(Pack(outcome));
    };
    std::vector<double> open = {1}; // The chances of no acknowledgement yet, by the tries heard.
    for (uint32_t tries = 1; tries <= most; ++tries)
    {
        std::vector<double> next(tries + 1);
        for (uint32_t heard = 0; heard < tries; ++heard)
        {
            add({1.0 * tries, heard + 1.0, 1, 1}, open[heard] * arc.forward * arc.back);
            next[heard] += open[heard] * (1 - arc.forward);
            next[heard + 1] += open[heard] * arc.forward * (1 - arc.back);
        }
        open = next;
    }
    for (uint32_t heard = 0; heard < open.size(); ++heard)
    {
        add({1.0 * most, 1.0 * heard, 0, heard > 0 ? 1.0 : 0.0}, open[heard]);
    }
    m_byByte.resize(256, REMAINDER);
}

uint64_t
LossyHop::DrawRemainder(Dice& dice)
{
    const double drawn = dice.DrawUniform() * m_remainders.back();
    const auto isBelow = [drawn](double sum) { return sum <= drawn; };
    const uint64_t counts =
        m_outcomes[std::count_if(m_remainders.begin(), m_remainders.end() - 1, isBelow)];
    if (!m_later || Unpack(counts).acknowledged > 0)
    {
        return counts;
    }
    Crossing outcome = Unpack(counts) + m_later->Cross(1, dice);
    outcome.arrived = std::min(outcome.arrived, 1.0);
    return Pack(outcome);
}

Crossing
LossyHop::CrossTogether(double packets, Dice& dice) const
{
    Crossing sum;
    double unheard = packets;
    double repeats = 0; // Packets that have arrived, but are not yet acknowledged.
    for (uint32_t retry = 0; retry <= m_retries && unheard + repeats > 0; ++retry)
    {
        const double arrived = dice.CountPassing(m_frameExponent, unheard);
        const double heard = arrived + dice.CountPassing(m_frameExponent, repeats);
        const double acknowledged = dice.CountPassing(m_ackExponent, heard);
        sum = sum + Crossing{unheard + repeats, heard, acknowledged, arrived};
        unheard -= arrived;
        repeats += arrived - acknowledged;
    }
    return sum;
}

void
LossyHop::DrawAhead(Dice& dice)
{
    m_sums.resize(MANY_PACKETS + 1);
    m_used = 0;
    uint64_t sum = 0;
    const uint64_t* byByte = m_byByte.data();
    for (int first = 1; first <= MANY_PACKETS; first += 8)
    {
        const uint64_t bits = dice.DrawBits();
        uint64_t* sums = &m_sums[first];
#pragma GCC unroll 8
        for (int byte = 0; byte < 8; ++byte)
        {
            const uint64_t outcome = byByte[bits >> 8 * byte & 255];
            sum += outcome == REMAINDER ? DrawRemainder(dice) : outcome;
            sums[byte] = sum;
        }
    }
}

} // namespace ns3::hdr
