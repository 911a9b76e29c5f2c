// SPDX-License-Identifier: GPL-2.0-only
#include "ticker.h"

#include "../../../testbed/compat/clock.h"

#include <utility>

namespace ns3::hdr
{

Ticker::Ticker(const Ptr<NetDevice>& device, const Time& period, const Time& offset, Calls calls)
    : m_device(DynamicCast<IdealNetDevice>(device)),
      m_period(period),
      m_offset(offset),
      m_calls(std::move(calls))
{
}

Time
Ticker::GetDelayToNext(const Time& period, const Time& offset)
{
    const int64_t length = period.GetTimeStep();
    return TimeStep((length + (offset - Simulator::Now()).GetTimeStep() % length) % length);
}

void
Ticker::Start()
{
    m_tick = Simulator::Schedule(GetDelayToNext(m_period, m_offset), &Ticker::Tick, this);
    if (m_device)
    {
        // The channel calls from anywhere, but the ticks belong to this node's context.
        const auto soon = [this](void (Ticker::*call)()) {
            return [self = shared_from_this(), context = m_device->m_context, call] {
                Simulator::ScheduleWithContext(context, Time(0), call, self.get());
            };
        };
        m_device->m_channel->m_sleepers.push_back(
            {soon(&Ticker::Rouse), soon(&Ticker::StartShowing)});
        StartShowing();
    }
}

void
Ticker::Stop()
{
    // ns-3 would still move its clock to a cancelled event, and a rest can last for years.
    Simulator::Remove(m_tick);
    Simulator::Remove(m_show);
    m_restsUntil = Time(0);
    m_device = nullptr;
}

double
Ticker::GetNumber(uint8_t halvings) const
{
    const int64_t length = m_period.GetTimeStep();
    const int64_t now = Simulator::Now().GetTimeStep();
    const int64_t whole = now / length;
    const int64_t part = halvings > 0 ? (now % length << halvings) / length : 0;
    return static_cast<double>(whole) + static_cast<double>(part) / (1 << halvings);
}

void
Ticker::Schedule(uint8_t halvings, double due)
{
    const int64_t length = m_period.GetTimeStep();
    const int64_t now = (Simulator::Now() - m_offset).GetTimeStep();
    const int64_t part = (now % length << halvings) / length;
    int64_t next =
        now / length * length + (((part + 1) * length + (1 << halvings) - 1) >> halvings);
    m_restsUntil = Time(0);
    if (m_device && halvings == 0)
    {
        // A rest without end lasts for half the range of ns-3's clock, which is 146 years.
        const double last = 0x1p62 / static_cast<double>(length);
        const int64_t wanted = static_cast<int64_t>(std::ceil(std::min(due, last))) * length;
        if (wanted > next)
        {
            next = wanted;
            m_restsUntil = TimeStep(next) + m_offset;
            m_device->m_channel->m_resting = true;
        }
    }
    Simulator::Remove(m_tick);
    m_tick = Simulator::Schedule(TimeStep(next - now), &Ticker::Tick, this);
}

void
Ticker::Rouse()
{
    if (!m_restsUntil.IsZero() && Simulator::Now() < m_restsUntil - m_period)
    {
        Schedule(0, 0);
    }
}

double
Ticker::FindOwnWaking() const
{
    return m_device ? FindWaking(*m_device) : 0;
}

double
Ticker::FindWaking(const Address& neighbour) const
{
    if (m_device && !m_device->m_energy && !m_device->HasClassifier())
    {
        const Mac48Address address = Mac48Address::ConvertFrom(neighbour);
        for (const TagNetDevice* other : m_device->m_neighbours)
        {
            if (other->GetMacAddress() == address)
            {
                return FindWaking(*static_cast<const IdealNetDevice*>(other));
            }
        }
    }
    return 0;
}

double
Ticker::FindWaking(const IdealNetDevice& device) const
{
    // A script may have given the schedule another period, or ns-3's clock a coarser resolution.
    RadioEnergyModel* radio = PeekPointer(device.m_energy);
    if (!radio || std::abs(radio->GetDozeSchedule().GetPeriodS() / ToSeconds(m_period) - 1) > 1e-15)
    {
        return 0;
    }
    if (!std::exchange(device.m_rouses, true))
    {
        radio->SetDozeChangeCallback(MakeCallback(&IdealChannel::Rouse, device.m_channel));
    }
    return radio->FindNextWaking(GetNumber(), NowS());
}

bool
Ticker::BroadcastsFreely() const
{
    return m_device && m_device->m_longRange && !m_device->m_energy && !m_device->HasClassifier();
}

void
Ticker::LeaveOut()
{
    m_device->m_channel->m_leftOut = true;
    if (m_device->m_channel->m_watched)
    {
        m_calls.show();
    }
}

void
Ticker::Tick()
{
    const Time before = std::exchange(m_last, Simulator::Now());
    if (m_last - before > m_period && !before.IsStrictlyNegative() && BroadcastsFreely())
    {
        m_device->m_channel->m_leftOut = true;
    }
    m_calls.tick();
}

void
Ticker::StartShowing()
{
    if (m_device && m_device->m_channel->m_watched)
    {
        m_show = Simulator::Schedule(GetDelayToNext(m_period, m_offset), &Ticker::Show, this);
    }
}

void
Ticker::Show()
{
    const Time now = Simulator::Now();
    m_show = Simulator::Schedule(m_period, &Ticker::Show, this);
    if (m_last < now && now < TimeStep(m_tick.GetTs()))
    {
        m_calls.show();
    }
}

} // namespace ns3::hdr
