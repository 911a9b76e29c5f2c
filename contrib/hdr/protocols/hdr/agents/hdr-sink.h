// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SINK_H
#define HDR_SINK_H

#include "ns3/hdr-agent.h"
#include "ns3/hdr-result.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

namespace ns3::hdr
{

class Replanner;
class Source;

/// A data packet at the sink.
struct Delivery
{
    Ptr<const Packet> packet; ///< With its DataHeader.
    uint32_t source = 0;      ///< An index into Network::sources.
    uint8_t path = 0;
    uint16_t protocol = 0; ///< Of the payload.
    Time delay;            ///< Since it was offered, so with any wait in the source's queue.
};

/// Receives data and reports, hands them to a Controller, and broadcasts its decisions.
class Sink : public Agent
{
  public:
    using DeliveryTracedCallback = void (*)(const Delivery& delivery);
    using SwitchTracedCallback = void (*)(uint32_t source, uint8_t path);
    using RateTracedCallback = void (*)(uint32_t source, double ratePps);
    using RelayTracedCallback = void (*)(NodeIndex relay, double value);
    using ReplanTracedCallback = void (*)(const Plan& plan);

    static TypeId GetTypeId();

    /// Takes its attributes' values from plain settings.
    void Configure(const Settings& settings)
    {
        m_control = settings.control;
        m_radio = settings.radio;
    }

    /// The attributes as a plain value.
    ControlSettings GetSettings() const;

    /// The sink decides and broadcasts `offset` into each period.
    void SetController(Controller controller, Time offset);

    /// Makes it adaptive. `replan` gives the controller for a new plan.
    void SetReplanner(std::shared_ptr<Replanner> replanner,
                      std::function<Controller(const Plan&)> replan);

    /// On the ideal radio, it then leaves out the broadcasts that are news to none of them. They
    /// are in the order of its controller's, and must outlive the simulation.
    void SetSources(std::vector<const Source*> sources);

    /// Adds a gateway that is wired to it. The frames that arrive at that device reach it at once,
    /// and errands may leave there.
    void AddGateway(Ptr<NetDevice> device);

    /// What it knows and has decided. Valid once the simulation has started.
    const SinkView& GetView() const;
    const Controller& GetController() const;

    int64_t AssignStreams(int64_t stream) override;

  private:
    class Gateway;

    void StartApplication() override;
    void Receive(const Ptr<const Packet>& packet, PacketType type) override;
    void Miss(const Ptr<const Packet>& packet) override;

    double GetPeriodNumber() const;
    void Decide();
    void TraceRelays() const;
    void Adapt();
    void TakeAnswer(const Errand& errand);
    double FindNextNews() const;
    void Broadcast(bool shown);

    ControlSettings m_control;
    RadioSettings m_radio;
    std::optional<Controller> m_controller;
    std::shared_ptr<Replanner> m_replanner;
    std::function<Controller(const Plan&)> m_replan;
    Time m_period;
    Time m_offset;
    std::vector<CommandHeader> m_commands; ///< The last that were broadcast.
    ReportHeader m_report;                 ///< Kept so that its memory is reused.
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
    std::vector<const Source*> m_sources;
    std::vector<Gateway*> m_gateways; ///< Their nodes own them.
    TracedCallback<const Delivery&> m_deliveryTrace;
    TracedCallback<uint32_t, uint8_t> m_switchTrace;
    TracedCallback<uint32_t, double> m_rateTrace;
    TracedCallback<const Plan&> m_replanTrace;
    TracedCallback<Ptr<const Packet>, DropReason> m_dropTrace;
    TracedCallback<NodeIndex, double> m_targetTrace;
    TracedCallback<NodeIndex, double> m_priceTrace;
};

} // namespace ns3::hdr

#endif
