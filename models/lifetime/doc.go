// Package lifetime fits distributions to the days that an exchanger runs before
// it is critically fouled, after Mohanty and Singru (2012). It adds maximum
// likelihood, runs that ended early, and confidence limits that hold for few runs.
package lifetime
