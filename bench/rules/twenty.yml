# Anchored at what tests use most, and seldom matching, so that the search is what is timed.
# The last five look inside an argument.
id: bench-1
message: Found
on: { api: [jest.fn] }
rule: { pattern: "$API().mockName($NAME)" }
report: note
---
id: bench-2
message: Found
on: { api: [jest.fn] }
rule: { pattern: "$API($BODY).mockReturnThis()" }
report: note
---
id: bench-3
message: Found
on: { api: [jest.fn] }
rule: { pattern: "$API().mockRejectedValue()" }
report: note
---
id: bench-4
message: Found
on: { api: [jest.spyOn] }
rule: { pattern: "$API($OBJECT, $KEY).mockRestore()" }
report: note
---
id: bench-5
message: Found
on: { api: [jest.spyOn] }
rule: { pattern: "$API($OBJECT, $KEY, $ACCESS).mockClear()" }
report: note
---
id: bench-6
message: Found
on: { api: [jest.mock] }
rule: { pattern: "$API($PATH, $FACTORY, $OPTIONS).mock($$$)" }
report: note
---
id: bench-7
message: Found
on: { api: [jest.requireActual] }
rule: { pattern: "$API($PATH).legacy" }
report: note
---
id: bench-8
message: Found
on: { api: [jest.clearAllMocks] }
rule: { pattern: "$API().resetModules()" }
report: note
---
id: bench-9
message: Found
on: { api: [jest.useFakeTimers] }
rule: { pattern: "$API($OPTIONS).runAllTimers()" }
report: note
---
id: bench-10
message: Found
on: { api: [jest.advanceTimersByTime] }
rule: { pattern: "await $API($TIME)" }
report: note
---
id: bench-11
message: Found
on: { member: [mockImplementation] }
rule: { pattern: "$API($BODY).mockName($NAME)" }
report: note
---
id: bench-12
message: Found
on: { member: [mockResolvedValueOnce] }
rule: { pattern: "$API($FIRST, $SECOND)" }
report: note
---
id: bench-13
message: Found
on: { member: [mockRestore] }
rule: { pattern: "await $API()" }
report: note
---
id: bench-14
message: Found
on: { assertion: [toHaveBeenCalledTimes] }
rule: { pattern: "$API()" }
report: note
---
id: bench-15
message: Found
on: { assertion: [toStrictEqual] }
rule: { pattern: "$API($FIRST, $SECOND)" }
report: note
---
id: bench-16
message: Found
on: { api: [jest.mock] }
rule: { pattern: "$API('legacy-client', $$$)" }
report: note
---
id: bench-17
message: Found
on: { api: [jest.mock] }
rule: { pattern: "$API($PATH, () => ({}))" }
report: note
---
id: bench-18
message: Found
on: { api: [jest.spyOn] }
rule: { pattern: "$API(telemetry, $KEY)" }
report: note
---
id: bench-19
message: Found
on: { api: [jest.fn] }
rule: { pattern: "$API(() => undefined)" }
report: note
---
id: bench-20
message: Found
on: { member: [mockImplementation] }
rule: { pattern: "$API(() => Promise.reject($ERROR))" }
report: note
