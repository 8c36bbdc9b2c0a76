// Devices with a security descriptor. Nothing is denied here.
#pragma once
#include "wdm.h"

extern const UNICODE_STRING SDDL_DEVOBJ_KERNEL_ONLY;
#define SDDL_DEVOBJ_SYS_ALL SDDL_DEVOBJ_KERNEL_ONLY
#define SDDL_DEVOBJ_SYS_ALL_ADM_ALL SDDL_DEVOBJ_KERNEL_ONLY
#define SDDL_DEVOBJ_SYS_ALL_ADM_RX SDDL_DEVOBJ_KERNEL_ONLY
#define SDDL_DEVOBJ_SYS_ALL_ADM_RWX_WORLD_R SDDL_DEVOBJ_KERNEL_ONLY
#define SDDL_DEVOBJ_SYS_ALL_ADM_RWX_WORLD_R_RES_R SDDL_DEVOBJ_KERNEL_ONLY
#define SDDL_DEVOBJ_SYS_ALL_ADM_RWX_WORLD_RW_RES_R SDDL_DEVOBJ_KERNEL_ONLY
#define SDDL_DEVOBJ_SYS_ALL_ADM_RWX_WORLD_RWX_RES_RWX SDDL_DEVOBJ_KERNEL_ONLY

#define IoCreateDeviceSecure(driver, extensionBytes, name, type, characteristics, isExclusive, sddl, guid, device) \
    IoCreateDevice(driver, extensionBytes, name, type, characteristics, isExclusive, device)
#define WdmlibIoCreateDeviceSecure IoCreateDeviceSecure
