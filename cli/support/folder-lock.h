// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_FOLDER_LOCK_H
#define HDR_CLI_FOLDER_LOCK_H

#include "transient.h"

#include <iosfwd>

namespace ns3::hdr::cli
{

constexpr const char* LOCK_FOLDER = ".hdr-lock";

/// The sole right to write in a folder, among all processes of all machines that share it.
///
/// The lock is a subfolder with one file, which is named after the holder. It is taken by renaming
/// a prepared folder, which the file server refuses while the old one is not empty. So it needs
/// none of the locking services that clusters often turn off. The lock of a killed process is
/// broken by removing that process's file, which cannot harm a later holder. That is done at once
/// on the holder's own machine, and elsewhere after an hour.
class FolderLock
{
  public:
    /// Waits for its turn, and says so on `err` if that takes long. It then clears away the partial
    /// files of killed holders. Throws std::runtime_error if the folder cannot be written.
    FolderLock(const std::filesystem::path& folder, std::ostream& err);

  private:
    bool TryToTake() const;

    Transient m_lock;
    Transient m_holder;
};

} // namespace ns3::hdr::cli

#endif
