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

/// The law that the settings ask for: a fixed rate, or else the named one.
RateLaw MakeRateLaw(const ControlSettings& settings);

SwitchingRule MakeSwitchingRule(const ControlSettings& settings);

/// What the relays of one path, or of a part of it, told the sink in one period.
struct Report
{
    uint32_t route = 0;      ///< A RouteId.
    uint32_t firstRelay = 0; ///< The position on the path of the relay behind levelsJ[0].
    uint8_t dozeOrder = 0;   ///< The dimmest relay wakes at least every 2^dozeOrder periods.
    std::vector<double> levelsJ;
    bool idle = false; ///< The source has less to send than it may.
    /// If the law needs harvests: for each level, all that its relay has harvested.
    std::optional<std::vector<double>> harvestsJ{};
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
    std::vector<double> harvestsJ{}; ///< Likewise, if the law needs them.
};

/// The packets that the sink reckons one source to have sent, since the start.
struct Restraint
{
    double sent = 0;
    double atMaxRate = 0;
    double atCeiling = 0; ///< At that rate or its demand, idle, or throttled.
    double throttled = 0; ///< At what a congested channel allows.
    double coarsely = 0;  ///< While one period's load was large beside a store.
    double idly = 0;      ///< While its application offered less than it might.
    double hastened = 0;  ///< No packets: the rounds of reports between whole periods.
};

/// The sink's decisions: from reports and deliveries to each source's path and rate.
///
/// Times are counted in periods from 0 at time 0, with a fraction while the period is halved.
class Controller
{
  public:
    /// Without `links`, each packet is taken to cost packetJ at each relay on its path.
    Controller(const Plan& plan,
               const ControlParameters& parameters,
               RateLaw law,
               SwitchingRule rule = MakeLowestRule(),
               const LinkModel* links = nullptr);

    Controller(const Controller& other);
    Controller(Controller&& other) noexcept;
    Controller& operator=(const Controller& other);
    Controller& operator=(Controller&& other) noexcept;
    ~Controller();

    /// Goes on from a controller of the same sources on other paths, with all that it knows of the
    /// relays and paths that stay, and with its law and rule if those are declared.
    void TakeOver(const Controller& earlier);

    /// Ignores a report that does not fit the plan, or lacks the harvests that are needed.
    void OnReport(const Report& report, double period);

    /// The same as OnReport for each, but faster. The round must fit the plan, and be
    /// all that comes in its period.
    void OnReports(const ReportRound& round, double period);

    /// Takes note of all that a relay has harvested, as an errand has found it.
    void OnHarvest(NodeIndex relay, double harvestedJ, double timeS);

    /// An idle source's packets are in no load, so they may bring GetNextDecision forward.
    void OnDelivery(uint32_t route, uint64_t packets);

    /// Switches paths by hysteresis, then sets the rates. Call it once in every period, or at least
    /// after each report and at GetNextDecision. Returns false if the orders just stand.
    bool Decide(double period);

    /// Unless a report comes, the orders stand until then.
    double GetNextDecision() const
    {
        return m_nextDecision;
    }

    /// While the orders stand, Decide looks at that time whether a path's data has stopped. An
    /// engine that knows every active path to work need not call it for that.
    double GetNextCheck() const
    {
        return m_nextCheck;
    }

    /// What the law and the rule together ask of the sink. It has no interval.
    const Needs& GetNeeds() const
    {
        return m_needs;
    }

    /// Until then, the rates went by a forecast that had yet to learn the day's pattern. It is 0
    /// without a forecast, a pattern, or room in the stores to follow one.
    double GetLearningS() const;

    /// For one of SinkView::nodes, above its off level. Nothing unless the relay is heard.
    std::optional<double> GetTargetJ(size_t relay) const;

    /// How many times the period is halved at present.
    uint8_t GetHaste() const
    {
        return m_halvings;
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
    /// A law or a rule, and when it is to be called.
    struct Policy
    {
        RateLaw function;
        std::optional<Needs> needs = hdr::GetNeeds(function);
        double periods = 0; ///< Between two calls, or 0 for a call at every decision.
        double next = 0;

        /// Whether it is to be called now. If so, that is taken as done.
        bool TakeTurn(double now);
    };

    /// Among some relays; infinite if there are none.
    struct Least
    {
        double levelJ = FOREVER;
        double surplusJ = FOREVER;
    };

    /// The relay with the least surplus, among those that are heard.
    struct Poorest
    {
        double spareJ = 0; ///< Above the level at which it counts as empty.
        double incomeW = 0;
    };

    struct RouteState;
    struct Parts; ///< They are hidden, so that they can change without breaking a promise.

    struct Owner : std::unique_ptr<Parts>
    {
        explicit Owner(Parts parts);
        Owner(const Owner& other);
        Owner(Owner&& other) noexcept;
        Owner& operator=(Owner other) noexcept;
        ~Owner();
    };

    bool IsKnown(size_t relay) const;
    void AddRoute(const Route& nodes, const LinkModel* links);
    double Hear(uint32_t route, uint8_t dozeOrder, bool idle, double now);
    void NoteHarvest(uint32_t relay, double harvestedJ, double now);
    void PlanAllowances(const ForecastConstants& constants);
    double ChooseWindowJ(const ForecastConstants& constants, double typicalW) const;
    void SetWindow(double windowJ);
    bool HasLostAPath(double now);
    void Reckon(double now);
    void NoteRestraint(size_t source, double sent);
    void AdjustThrottle();
    bool WatchRoutes(double now);
    void ViewRelays(double now);
    template <typename Target, typename Move>
    void MoveTargets(std::vector<Target>& targets, const Move& move);
    void ViewGroups();
    Least FindLeast(const std::vector<uint32_t>& groups) const;
    void ViewPaths();
    void ChoosePaths(double now);
    void CountActive(const std::vector<uint32_t>& groups, int change);
    void ViewCarrying();
    void SetRates();
    void SumLoads(bool anew);
    void SetPace(double now, double poorestIncomeW);
    Poorest FindPoorest() const;

    Owner m_parts;
    SinkView m_view;
    Policy m_law;
    Policy m_rule;
    Needs m_needs;

    struct
    {
        double windowJ = 0;
        double thresholdJ = 0;
    } m_defaults; ///< As the parameters first gave them.

    std::vector<RouteState> m_routes;                  ///< By RouteId.
    std::vector<std::vector<uint32_t>> m_groups;       ///< See SinkView::tightest.
    std::vector<std::vector<uint32_t>> m_commonGroups; ///< On both paths of each source.
    std::vector<Least> m_leastOf;                      ///< Each group.
    std::vector<int> m_activePaths;                    ///< Through each group.
    bool m_hasNotes = false;        ///< Levels have been reported since the estimates were updated.
    std::vector<int> m_livePaths;   ///< Through each relay: those that are not silent.
    std::vector<double> m_loadsJ;   ///< What the orders in force cost each relay in a period,
    std::vector<double> m_orderedJ; ///< but for those of sensing tags, which are here.
    std::vector<Restraint> m_restraints;
    std::vector<double> m_answers; ///< Of the rule or the law, for each source.
    std::vector<double> m_gaps;    ///< After each report of a round.
    double m_headroomJ = 0;        ///< Above a held target.
    double m_reckonedAt = 0;
    double m_nextDecision = 0;
    double m_idlePacketsLeft = 0;     ///< That idle sources may deliver before it is due.
    double m_ratesStandUntil = 0;     ///< A decision before then may leave them.
    double m_firstDeadline = FOREVER; ///< Of the live paths.
    double m_nextCheck = FOREVER;
    double m_checkPeriods = FOREVER; ///< Between two checks.
    double m_nextPlanningS = 0;      ///< Of the allowances.
    uint8_t m_halvings = 0;
};

} // namespace ns3::hdr

#endif
