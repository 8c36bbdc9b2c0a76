/** A host that takes no time, so that every figure follows from the rules alone. */
export const FREE = { deliveryNs: 0, interruptCostNs: 0, completionCostNs: 0 };
