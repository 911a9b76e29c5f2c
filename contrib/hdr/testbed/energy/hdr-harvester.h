// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_HARVESTER_H
#define HDR_HARVESTER_H

#include "ns3/energy-harvester.h"
#include "ns3/energy-source.h"
#include "ns3/event-id.h"
#include "ns3/hdr-compat.h"
#include "ns3/hdr-settings.h"
#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"

namespace ns3::hdr
{

/// A power, and the time until which it holds.
struct PowerStep
{
    double powerW = 0;
    double untilS = FOREVER;
};

/// A harvester whose power is a step function of time: a subclass's steps, times a random factor
/// that is drawn for each interval, times any shade.
///
/// A TagEnergySource reads the steps as it needs them, so they cost no events. Any other
/// EnergySource is told of each step through UpdateEnergySource.
///
/// Harvesters that are given the same variable as their Variation each draw from a copy of it.
class Harvester : public EnergyHarvester
{
  public:
    static TypeId GetTypeId();

    /// The step that holds a time. Ask in order of time.
    PowerStep GetStep(double timeS);

    /// Multiplies the power by `light` from startS until endS.
    void AddShade(double startS, double endS, double light);

    /// The start and the end of each shade.
    std::vector<std::pair<double, double>> ListShadesS() const;

    /// Takes one stream, whether or not the power varies.
    int64_t AssignStreams(int64_t stream);

    /// For a source that calls GetStep itself: GetPower then asks it.
    void SetReader(Callback<double> getPowerW);

  protected:
    void DoDispose() override;

    HarvestSettings m_settings;

  private:
    friend Ptr<Harvester> MakeHarvester(const HarvestSettings& settings);

    struct Shade
    {
        double startS;
        double endS;
        double light;
    };

    /// The step before variation and shade. It must end after `timeS`.
    virtual PowerStep GetBaseStep(double timeS) = 0;

    void SetVariation(Ptr<RandomVariableStream> variation);
    Ptr<RandomVariableStream> GetVariation() const;

    double DoGetPower() const override;
    void StartStep();
    void EndStep();

    Ptr<RandomVariableStream> m_variation;
    uint64_t m_draws = 0;
    PowerStep m_factor{1, 0};
    std::vector<Shade> m_shades;
    Callback<double> m_reader;
    std::optional<double> m_toldW; ///< What a source that does not call GetStep is told.
    EventId m_stepEnd;
};

class ConstantHarvester : public Harvester
{
  public:
    static TypeId GetTypeId();

  private:
    PowerStep GetBaseStep(double timeS) override;
};

/// Follows a measured trace. Reading past the end of one that does not repeat is an error.
class TraceHarvester : public Harvester
{
  public:
    static TypeId GetTypeId();

    void SetTrace(std::shared_ptr<const Trace> trace);

  private:
    PowerStep GetBaseStep(double timeS) override;

    /// In the run's time.
    double GetEndOfStepS() const;

    std::optional<double> m_cycleStartS; ///< When the present pass through the trace began.
    size_t m_step = 0;
};

/// Throws InputError if the variation is not an ns-3 random variable that can be drawn from.
Ptr<Harvester> MakeHarvester(const HarvestSettings& settings);

} // namespace ns3::hdr

#endif
