// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TEXT_FILE_H
#define HDR_IO_TEXT_FILE_H

#include <string>
#include <vector>

// From a file to UTF-8 text.

namespace ns3::hdr::io
{

constexpr size_t MEBIBYTE = size_t{1} << 20;
constexpr size_t MAX_FILE_BYTES = 1024 * MEBIBYTE;
constexpr size_t MAX_NESTING = 64;

/// Throws InputError if the file cannot be read or is larger than the limit.
std::string ReadBytes(const std::string& file, size_t limit = MAX_FILE_BYTES);

/// Valid UTF-8 with "\n" for each line end, and with no byte-order mark and no NUL. The encoding is
/// that of a byte-order mark, else the stated one, else that of an XML declaration, else detected.
/// `option` is how the user can state one, if there is a way.
std::string DecodeText(std::string bytes,
                       const std::string& name,
                       std::vector<std::string>& warnings,
                       const std::string& stated = "",
                       const std::string& option = "");

/// Empties the first lines of the text, so that the others keep their numbers, and returns them.
std::string TakeLines(std::string& text, size_t count);

} // namespace ns3::hdr::io

#endif
