// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-pacer.h"

#include "../../base/split-mix.h"

namespace ns3::hdr
{

constexpr int64_t PACKETS_IN_A_SHIFT = 8;

/// So that ten tenths of a credit make a whole one.
constexpr double CREDIT_ROUNDING = 1e-9;

// A hash of the source and the shift's number, so it needs no seed.
double
Pacer::GetShift(int64_t packet) const
{
    return ToUniform(SplitMix(((m_key << 40) + packet / PACKETS_IN_A_SHIFT) * SPLIT_MIX_STEP));
}

// The number of the next reading that will be sent, from 0. It is infinite at a rate of 0.
double
Pacer::FindNextSent() const
{
    const double share = std::min(m_ratePps / m_readings.ratePps, 1.0);
    return m_passed + std::max(std::ceil((1 - CREDIT_ROUNDING - m_credit) / share), 1.0) - 1;
}

// Earns the credit of the readings until `count` of them have passed.
void
Pacer::PassReadings(double count)
{
    const double passing = std::max(count - m_passed, 0.0);
    m_credit += passing * std::min(m_ratePps / m_readings.ratePps, 1.0);
    m_passed += passing;
}

// The same, and returns how many of them are sent.
uint64_t
Pacer::TakeReadings(double count)
{
    PassReadings(count);
    const double sent = std::floor(m_credit + 2 * CREDIT_ROUNDING);
    m_credit -= sent;
    return static_cast<uint64_t>(sent);
}

} // namespace ns3::hdr
