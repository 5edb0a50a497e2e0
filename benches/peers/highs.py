"""Solves an MPS file with HiGHS on one thread.

Prints a line once the file is read, so that reading is not timed, and then the answer as JSON.
"""

import json
import sys

import highspy

highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 1)
if highs.readModel(sys.argv[1]) == highspy.HighsStatus.kError:
    sys.exit(f"HiGHS cannot read {sys.argv[1]}")
print("@read", flush=True)
highs.run()
status = highs.getModelStatus()
if status == highspy.HighsModelStatus.kOptimal:
    print("@" + json.dumps(highs.getObjectiveValue()), flush=True)
elif status == highspy.HighsModelStatus.kInfeasible:
    print("@null", flush=True)
else:
    sys.exit(f"HiGHS ended with {status}")
