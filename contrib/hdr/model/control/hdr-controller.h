// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CONTROLLER_H
#define HDR_CONTROLLER_H

#include "ns3/hdr-link-model.h"
#include "ns3/hdr-plan.h"
#include "ns3/hdr-settings.h"
#include "ns3/hdr-sink-estimates.h"
#include "ns3/hdr-switching-rule.h"

namespace ns3::hdr
{

/// Fills in the defaults, for relays that can store `capacityJ` above their off level.
/// Throws InputError, naming the scenario key, if they cannot work.
ControlParameters ResolveControl(const ControlSettings& settings, double capacityJ, double packetJ);

/// The law that the settings ask for: a fixed rate, or else the price law.
RateLaw MakeRateLaw(const ControlSettings& settings);

SwitchingRule MakeSwitchingRule(const ControlSettings& settings);

/// What the relays of one path, or of a stretch of it, told the sink in one period.
struct Report
{
    uint32_t route = 0;      ///< A RouteId.
    uint32_t firstRelay = 0; ///< The position on the path of the relay behind levelsJ[0].
    uint8_t dozeOrder = 0;   ///< The dimmest relay wakes at least every 2^dozeOrder periods.
    std::vector<double> levelsJ;
    bool idle = false; ///< The source has less to send than it may.
};

/// All the reports of one period, with each relay's level only once. No source is idle.
struct ReportRound
{
    struct Arrival
    {
        uint32_t route = 0;
        uint8_t dozeOrder = 0;
    };

    std::vector<Arrival> reports;
    /// For each of SinkView::nodes, the first report that has its level, counted from 1; or else 0.
    std::vector<uint32_t> firstReports;
    std::vector<double> levelsJ;
};

/// The packets that the sink reckons one source to have sent, since the start.
struct Restraint
{
    double sent = 0;
    double atMaxRate = 0;
    double atCeiling = 0; ///< At the maximum rate, or at what a congested channel allows.
    double throttled = 0; ///< At the latter.
    double coarsely = 0;  ///< While one period's load was large beside a store.
};

/// The sink's decisions: from reports and deliveries to each source's path and rate.
///
/// Times are counted in periods from 0 at time 0, with a fraction while the sink is in haste.
class Controller
{
  public:
    /// Without `links`, each packet is taken to cost packetJ at each relay on its path.
    Controller(const Plan& plan,
               const ControlParameters& parameters,
               RateLaw law,
               SwitchingRule rule = MakeLowestRule(),
               const LinkModel* links = nullptr);

    /// Goes on from a controller of the same sources on other paths.
    void TakeOver(const Controller& earlier);

    /// Ignores a report that does not fit the plan.
    void OnReport(const Report& report, double period);

    /// The same as OnReport for each, but faster. The round must fit the plan, and be
    /// all that comes in its period.
    void OnReports(const ReportRound& round, double period);

    void OnDelivery(uint32_t route, uint64_t packets)
    {
        m_view.sources.at(route / 2).delivered += packets;
        m_routes[route].delivered += packets;
    }

    /// Switches paths by hysteresis, then sets the rates. Call it once in every period, or at least
    /// after each report and at GetNextDecision. Returns false if the sink has rested.
    bool Decide(double period);

    /// Unless a report comes, the orders stand until then.
    double GetNextDecision() const
    {
        return m_nextDecision;
    }

    /// How many times the period is halved at present.
    uint8_t GetHaste() const
    {
        return m_haste;
    }

    /// The decisions are each source's `active` and `ratePps`.
    const SinkView& GetView() const
    {
        return m_view;
    }

    const std::vector<Restraint>& GetRestraints() const
    {
        return m_restraints;
    }

  private:
    /// One route's part of a list. A large network is faster with one list for all routes.
    struct Range
    {
        size_t first = 0;
        size_t end = 0;
    };

    struct RelayToll
    {
        uint32_t relay = 0;
        float costJ = 0;
    };

    struct RouteState
    {
        PathWatch watch;
        uint32_t watchedAs = 0; ///< The RouteId whose watch counts: path 0's, for identical paths.
        bool live = false;      ///< Its deadline has not passed.
        bool idle = false;
        uint64_t delivered = 0; ///< Since the last reckoning.
        Range tolls;
        Range ownRelays;
    };

    void AddRoute(const Route& nodes, const LinkModel* links);
    double Hear(uint32_t route, uint8_t dozeOrder, bool idle, double now);
    void Reckon(double now);
    void NoteRestraint(size_t source, double sent);
    void AdjustThrottle();
    void UpdateView(double now);
    void ViewRelays();
    void ChoosePaths();
    void SetRates();
    void SetPace(double now);
    double FindLowestGainJ() const;
    double FindNextSilence(double now) const;

    SinkView m_view;
    RateLaw m_law;
    SwitchingRule m_rule;
    std::vector<RouteState> m_routes; ///< By RouteId.
    std::vector<RelayToll> m_tolls;
    std::vector<uint32_t> m_ownRelays;
    LevelEstimates m_estimates;
    bool m_hasNotes = false; ///< Levels have been reported since the estimates were updated.
    std::vector<double> m_livePaths; ///< Through each relay: those that are not silent.
    std::vector<double> m_loadsJ;    ///< What the orders in force cost each relay in a period.
    std::vector<Restraint> m_restraints;
    Throttle m_throttle;
    std::vector<double> m_answers; ///< Of the rule or the law, for each source.
    std::vector<double> m_gaps;    ///< After each report of a round.
    double m_reckonedAt = 0;
    double m_nextDecision = 0;
    uint8_t m_haste = 0;
};

} // namespace ns3::hdr

#endif
