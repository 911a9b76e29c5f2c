// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CONTROLLER_H
#define HDR_CONTROLLER_H

#include "ns3/hdr-plan.h"
#include "ns3/hdr-rate-law.h"
#include "ns3/hdr-settings.h"

namespace ns3::hdr
{

/// Fills in the defaults, for relays that can store `capacityJ` above their off level.
/// Throws InputError, naming the scenario key, if they cannot work.
ControlParameters ResolveControl(const ControlSettings& settings, double capacityJ, double packetJ);

/// The law that the settings ask for: a fixed rate, or else the price law.
RateLaw MakeRateLaw(const ControlSettings& settings);

/// Numbers the paths of a plan: twice the source's index, plus 0 or 1.
constexpr uint32_t
RouteId(size_t source, size_t path)
{
    return static_cast<uint32_t>(2 * source + path);
}

/// What the relays of one path, or of a stretch of it, told the sink in one period.
struct Report
{
    uint32_t route = 0;      ///< A RouteId.
    uint32_t firstRelay = 0; ///< The position on the path of the relay behind levelsJ[0].
    uint8_t dozeOrder = 0;   ///< The dimmest relay wakes every 2^dozeOrder periods.
    std::vector<double> levelsJ;
};

/// The sink's decisions: from reports and deliveries to each source's path and rate.
class Controller
{
  public:
    Controller(const Plan& plan, const ControlParameters& parameters, RateLaw law);

    /// Ignores a report that does not fit the plan. Periods count from 0 at time 0.
    void OnReport(const Report& report, uint64_t period);

    void OnDelivery(uint32_t route, uint64_t packets);

    /// Switches paths by hysteresis, then sets the rates. Call it once in every period.
    void Decide(uint64_t period);

    /// The decisions are each source's `active` and `ratePps`.
    const SinkView& GetView() const
    {
        return m_view;
    }

  private:
    /// The sink's knowledge of one relay. Times are in periods.
    struct Estimate
    {
        double reportedJ = 0;
        double relayedJ = 0; ///< For the packets that have been delivered through it since.
        double gainJ = 0;    ///< In a period, apart from relaying, between its last two reports.
        double heardAt = 0;
        double dueAt = 0;     ///< When the next report is expected.
        double silentAt = -1; ///< When it is given up on.
    };

    /// How often the reports of one path get through.
    struct Reliability
    {
        double heardAt = 0;
        double stride = 1;
        double tries = 1; ///< The mean number of reports sent for each that arrives.
    };

    double NoteArrival(const Report& report, double now);
    void EstimateLevels(double now);
    void ChoosePath(SourceView& source) const;

    SinkView m_view;
    RateLaw m_law;
    std::vector<Estimate> m_estimates;
    std::vector<Reliability> m_reliability; ///< By RouteId.
    std::vector<double> m_ratesPps;
};

} // namespace ns3::hdr

#endif
