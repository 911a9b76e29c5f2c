// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_ROW_CLOCK_H
#define HDR_IO_ROW_CLOCK_H

#include "stamp.h"
#include "time-columns.h"

namespace ns3::hdr::io
{

/// Gives each row of a trace its time. Throws InputError.
class RowClock
{
  public:
    RowClock(const Table& table, const TimeColumns& columns, const TraceSource& source);

    struct Moment
    {
        Date date;
        double secondsS = 0; ///< From the date's midnight in UTC.
        bool hasZone = false;
    };

    /// The rows so far of one sensor.
    struct Track
    {
        double originS = 0;   ///< The time of its first row, on a scale that all tracks share.
        double intervalS = 0; ///< How long that row says that it lasts, or 0.
        double elapsedS = 0;
        bool hasDates = false;   ///< Its times count from 1970.
        bool hasZone = false;    ///< They are not those of a local clock.
        bool needsOrder = false; ///< A day or a year was inferred from the order of the rows.
        std::optional<double> firstNumber;
        std::optional<Moment> previous;
    };

    /// The seconds since the track's first row. Rows must be given in the order of the file.
    double Read(const Row& row, Track& track);

  private:
    void Check(bool holds, const Row& row, size_t column, std::string_view cause) const;
    void SettleDateOrder();
    Stamp ReadStamp(const Row& row, size_t column, bool wantsDate) const;
    double ReadPart(const Row& row, TimeColumns::Part part, double absent, double most) const;
    Date ReadDateParts(const Row& row) const;
    Moment ReadMoment(const Row& row) const;
    double FindNumberUnit(const Row& row) const;
    double StepTo(const Moment& to, const Row& row, Track& track);

    const Table& m_table;
    TimeColumns m_columns;
    const TraceSource& m_source;
    Table::NumberReader m_number;
    std::string m_dateOrder;
    std::optional<double> m_numberUnitS;
    bool m_isTypicalYear = false;
};

} // namespace ns3::hdr::io

#endif
