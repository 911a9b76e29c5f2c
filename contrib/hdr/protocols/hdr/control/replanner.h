// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_REPLANNER_H
#define HDR_REPLANNER_H

#include "harvest-log.h"
#include "hdr-controller.h"
#include "survey.h"

#include "ns3/hdr-ceilings.h"

#include <map>

namespace ns3::hdr
{

/// What an adaptive sink knows of the hardware.
struct ReplanRules
{
    EnergyBudget budget;  ///< Without the relays' amounts, which it is to learn.
    double errandJ = 0;   ///< What passing an errand, there and back, costs a relay.
    size_t mostNodes = 0; ///< On the walk of an errand that installs,
    size_t mostAsked = 0; ///< and of one that asks.
    size_t errandsInAPeriod = 0;
    bool servesNights = false; ///< The law carries traffic in the dark, so paths matter then too.
    bool linksFail = false;    ///< So surveys look for links that are down.
};

/// The part of an adaptive sink that learns the harvests and plans again.
///
/// It surveys the relays from time to time. If the light has changed and other paths promise a
/// clear gain, it installs those beside the ones in use, and hands them over only when every node
/// on them has confirmed. So a lost errand delays a change, and loses no data. Only news of the
/// relays makes it plan: paths that it could not install wait for their relays to answer a survey.
class Replanner
{
  public:
    /// `network` and `links` must outlive it.
    Replanner(const Network& network, const LinkModel& links, Plan plan, ReplanRules rules);

    /// Call it after each decision of the controller, and at GetNextStepS. Returns what to send.
    std::vector<Errand> Step(double timeS, const SinkView& view);

    double GetNextStepS() const
    {
        return m_nextStepS;
    }

    /// An errand has come back.
    void OnAnswer(const Errand& errand, double timeS);

    /// Whether the errand asks a relay that harvests.
    bool AsksForHarvest(const Errand& errand) const;

    /// Whether the last Step has changed the plan.
    bool HasNewPlan() const
    {
        return m_hasNewPlan;
    }

    const Plan& GetPlan() const
    {
        return m_plan;
    }

    uint8_t GetVersion(size_t source) const
    {
        return m_versions[source];
    }

  private:
    /// An INSTALL errand that has not come back, and the tries that it has left.
    struct Pending
    {
        Errand errand;
        uint32_t tries = 0;
    };

    bool IsSurveyDue(double timeS, const SinkView& view);
    void StartSurvey(double timeS, const SinkView& view);
    LinkSet ListSuspects(const SinkView& view) const;
    bool Works(const Route& path) const;
    void EndSurvey(double timeS, const SinkView& view);
    void LearnBudgets(const SinkView& view);
    bool IsWorthPlanning(const std::vector<double>& spendableW, double timeS);
    void Propose(Plan plan);
    void StartInstalling();
    std::vector<Errand> Install();

    const Network* m_network;
    const LinkModel* m_links;
    ReplanRules m_rules;
    Plan m_plan;
    std::vector<uint8_t> m_versions;
    HarvestLog m_log;
    std::optional<Survey> m_survey;
    std::optional<Plan> m_proposal; ///< Better paths, kept until they are installed or outdated.
    bool m_installing = false;
    std::map<uint32_t, Pending> m_pending; ///< By RouteId.
    std::vector<double> m_plannedForW;     ///< The spendable power at the last planning.
    LinkSet m_foundDown;                   ///< By the last survey.
    LinkSet m_down;        ///< By the one before it too. Only these are planned around.
    LinkSet m_plannedDown; ///< Those at the last planning.
    bool m_hasNewPlan = false;
    bool m_hasSeenADay = false;

    double m_timeS = 0;
    double m_nextStepS = 0;
    double m_surveyStartS = 0;
    double m_intervalS = 0;   ///< The next survey comes that long after the last began,
    double m_intervalJ = 0;   ///< or once the busiest relay has been asked for that much.
    double m_busiestJ = 0;    ///< Since the last survey.
    size_t m_silentPaths = 0; ///< At the last survey, or fewer since.
    double m_newSilenceS = HUGE_VAL;
    double m_plannedS = 0; ///< The last planning for a change of light.
};

/// Tells both parts of the sink of an errand that has come back.
void PassAnswer(const Errand& errand, double timeS, Replanner& replanner, Controller& controller);

} // namespace ns3::hdr

#endif
