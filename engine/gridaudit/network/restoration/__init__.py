"""The restoration model: for any fault, which load points lose supply, and until when.

`outage_ranges.restore` is the entry point. It works on all faults at once, in the order of events on a real feeder:

1. `protection` finds the breaker, recloser or fuse that clears the fault. All downstream of it lose supply.
2. `paths` lists the ways to restore them once the fault is isolated: from the source, by a transfer through a tie
   (`ties`), or from a generator (`generators`). Ties and generators are the backup sources (`backup_sources`).
3. `load_blocks` groups the interrupted load points that can be restored in the same ways.
4. `backup_cases` takes the quickest way for each, in every combination of backup sources that work and that fail.

Switching has two stages. Remote devices act at once; manual ones only after the crew has located the fault.

A zone is the part of a feeder between switching devices, and its head is the device at its upstream end. Zones and load
points are numbered depth first, so all that is downstream of a device is one range of numbers (`zone_ranges`). The
model works on such ranges, and so never needs a matrix of sections by load points.
"""
