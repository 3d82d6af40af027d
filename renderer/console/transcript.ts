import { create } from 'zustand';

const KEPT_CHARACTERS = 200_000;

export const useTranscript = create<{ text: string; history: string[] }>(() => ({
  text: '',
  history: [],
}));

export function printToConsole(text: string): void {
  useTranscript.setState((state) => ({ text: (state.text + text).slice(-KEPT_CHARACTERS) }));
}
