// Runs sandboxed, before the window's own code. It hands over three operations and no Electron object.

import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge, HostMessage } from '../host/protocol';
import { Channel } from './channels';

const bridge: DesktopBridge = {
  send: (message) => ipcRenderer.send(Channel.Message, message),
  onMessage: (listener) =>
    void ipcRenderer.on(Channel.Message, (_event, message: HostMessage) => listener(message)),
  // A script cannot make a File that has a path, so this cannot be used to ask for one.
  pathOf: (file) => {
    const path = webUtils.getPathForFile(file as Parameters<typeof webUtils.getPathForFile>[0]);
    if (path) ipcRenderer.send(Channel.Dropped, path);
    return path;
  },
};

contextBridge.exposeInMainWorld('rvboard', bridge);
