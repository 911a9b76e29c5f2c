// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TICKER_H
#define HDR_TICKER_H

#include "ns3/event-id.h"
#include "ns3/hdr-ideal-radio.h"
#include "ns3/nstime.h"

#include <functional>
#include <memory>

namespace ns3::hdr
{

/// The clock of a source or a sink. It ticks once in a period, or 2^halvings times.
///
/// On the ideal radio it rests through the periods in which its agent could change nothing. While
/// the channel is watched, the frames of those periods are shown. That is done by events of their
/// own, which have no effect, so a run is the same whether it is watched or not.
class Ticker : public std::enable_shared_from_this<Ticker>
{
  public:
    struct Calls
    {
        std::function<void()> tick; ///< It must call Schedule.
        std::function<void()> show; ///< In place of a tick that is left out, if that is watched.
    };

    /// Ticks lie `offset` into a period. Periods start at 0.
    Ticker(const Ptr<NetDevice>& device, const Time& period, const Time& offset, Calls calls);

    /// The time until the next instant that lies `offset` into a period.
    static Time GetDelayToNext(const Time& period, const Time& offset);

    /// The first tick is that of the next whole period.
    void Start();
    void Stop();

    /// The start of the present tick, counted in whole periods.
    double GetNumber(uint8_t halvings = 0) const;

    /// Sets the next tick: the following one, or that of the period `due` if that is later.
    void Schedule(uint8_t halvings, double due);

    /// Ends a rest with the following tick.
    void Rouse();

    /// The next period in which its own device may be awake. Here and below, a period that is not
    /// in the future says that there can be no rest.
    double FindOwnWaking() const;

    /// The next period in which a report to a neighbour may have an effect.
    double FindWaking(const Address& neighbour) const;

    /// Whether a broadcast costs nobody anything beyond what dozing pays.
    bool BroadcastsFreely() const;

    /// For a tick whose frames can have no effect. They are shown if the channel is watched.
    void LeaveOut();

  private:
    double FindWaking(const IdealNetDevice& device) const;
    void Tick();
    void StartShowing();
    void Show();

    Ptr<IdealNetDevice> m_device; ///< Null on other radios, and once it has stopped.
    Time m_period;
    Time m_offset;
    Calls m_calls;
    Time m_last{-1};   ///< The time of the last tick,
    Time m_restsUntil; ///< and of the next if it rests; otherwise 0.
    EventId m_tick;
    EventId m_show;
};

} // namespace ns3::hdr

#endif
