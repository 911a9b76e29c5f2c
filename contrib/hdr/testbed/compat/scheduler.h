// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SCHEDULER_H
#define HDR_SCHEDULER_H

namespace ns3::hdr
{

/// If the simulator has a HeapScheduler, gives it a MapScheduler instead, with a warning. Both keep
/// events in the same order, but Simulator::Remove spoils that of the heap: it moves an event down
/// where it should move up, and the clock then runs backwards. Whatever removes events calls this
/// first. Cancelling them is no way out, since they would pile up and move the clock.
void AvoidHeapScheduler();

} // namespace ns3::hdr

#endif
