// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-sink-estimates.h"

namespace ns3::hdr
{

namespace
{

/// A path is silent once this many of its reports, or of its data packets, should have arrived.
constexpr double REPORT_PATIENCE = 5;
constexpr double DATA_PATIENCE = 16;

/// The weight of the latest gap between reports in their mean.
constexpr double RELIABILITY_GAIN = 0.125;

/// In all, an 802.15.4 channel carries about the first of these, and is never congested by the
/// second.
constexpr double FIRST_TOTAL_PPS = 80;
constexpr double LEAST_TOTAL_PPS = 8;

/// The throttle judges this many packets at a time, and aims at this share of them arriving.
constexpr double THROTTLE_PACKETS = 200;
constexpr double THROTTLE_AIM = 0.92;

} // namespace

PathWatch::PathWatch(double arrival)
    : m_arrival(arrival),
      m_tries(1 / std::max(arrival, 1e-6))
{
}

double
PathWatch::OnReport(double now, double stride)
{
    if (now > m_heardAt && m_heardAt >= 0)
    {
        // An outage is not a lossy link, so one long gap counts for no more than the patience.
        const double tries =
            std::clamp((now - m_heardAt) / m_stride, 1.0, REPORT_PATIENCE * m_tries);
        m_tries += RELIABILITY_GAIN * (tries - m_tries);
    }
    m_heardAt = now;
    m_stride = stride;
    m_missing = 0;
    m_deadline = now + REPORT_PATIENCE * stride * m_tries;
    return stride * m_tries;
}

void
PathWatch::OnData(double now, double sent, uint64_t delivered)
{
    if (delivered > 0)
    {
        m_missing = 0;
        m_deadline = m_heardAt < 0 ? -1 : now + REPORT_PATIENCE * m_stride * m_tries;
    }
    else if (sent > 0 && (m_missing += sent * std::min(m_arrival, 1 / m_tries)) > DATA_PATIENCE)
    {
        m_deadline = -1;
    }
}

bool
PathWatch::IsUntried() const
{
    return m_heardAt < 0 && m_missing <= DATA_PATIENCE;
}

Throttle::Throttle(size_t sources)
    : m_leastPps(LEAST_TOTAL_PPS / static_cast<double>(std::max<size_t>(sources, 1))),
      m_ceilingPps(m_leastPps * FIRST_TOTAL_PPS / LEAST_TOTAL_PPS)
{
}

void
Throttle::OnData(double expected, double delivered, double greatestPps)
{
    m_expected += expected;
    m_delivered += delivered;
    m_greatestPps = std::max(m_greatestPps, greatestPps);
    if (m_expected < THROTTLE_PACKETS)
    {
        return;
    }
    const double excess = std::min(m_delivered / m_expected, 1.0) / THROTTLE_AIM;
    // A ceiling that no source has reached says nothing, so it starts from the greatest rate.
    const double changedPps = std::min(m_ceilingPps, m_greatestPps) * std::max(excess, 0.5);
    m_ceilingPps = std::max(changedPps, excess < 1 ? m_leastPps : m_ceilingPps);
    m_expected = m_delivered = m_greatestPps = 0;
}

} // namespace ns3::hdr
